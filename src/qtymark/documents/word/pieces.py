"""The runs of a paragraph as its reader sees them, with the element behind each character."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from qtymark.base.characters import LOWER
from qtymark.base.prose import OPAQUE, raised
from qtymark.documents.word.fonts import drawn, is_symbol_font
from qtymark.documents.word.markup import FALLBACK, Element, child, is_on, w
from qtymark.documents.word.styles import Look, Styles

DELETED = (w("del"), w("moveFrom"))
_HOLDS_PROSE = {w(name) for name in ("hyperlink", "ins", "moveTo", "smartTag", "customXml", "sdtContent", "dir", "bdo")}
_CHARACTERS = {w("noBreakHyphen"): "\u2011", w("softHyphen"): "\u00ad"}
_UNSEEN_IN_RUN = {w(name) for name in ("rPr", "lastRenderedPageBreak", "commentReference", "instrText", "delText")}
# Properties, bookmarks and the ends of ranges stand between runs and show nothing.
_UNSEEN_IN_PARAGRAPH = re.compile(r"(Pr|Start|End|proofErr)$")
# The checks know these as information that is attached to a unit.
_LOWERED_WORDS = {"max": "ₘₐₓ", "min": "ₘᵢₙ"}
_CODE_POINT = re.compile("[0-9A-Fa-f]{2,4}")
_LINE_ENDS = str.maketrans("\r\n\t", f"  {OPAQUE}")


class Piece(NamedTuple):
    """One child of a run. Unless it is opaque, `text` has a character for each of the element's own."""

    text: str
    element: Element
    look: Look
    is_locked: bool = False

    @property
    def is_plain(self) -> bool:
        """True if new text may take this piece's formatting."""
        return not self.look.script and not is_symbol_font(self.look.font) and self.element.tag == w("t")


class PieceReader:
    """Reads the paragraphs of one part in order, as a field such as a table of contents runs over many."""

    def __init__(self, root: Element, styles: Styles) -> None:
        self._styles = styles
        self._field_ends = _field_ends(root)
        self._open_fields = 0

    def read(self, paragraph: Element) -> list[Piece]:
        is_locked = any(map(_is_locked, paragraph.iterancestors(w("sdt"))))
        pieces = self._pieces(paragraph, self._styles.style_of(paragraph), is_locked)
        read: list[Piece] = []
        for script, together in groupby((piece for piece in pieces if piece.text), lambda piece: piece.look.script):
            read += _scripted(script, list(together), follows_variable=bool(read) and read[-1].look.is_italic)
        return read

    def _pieces(self, parent: Element, style: str, is_locked: bool) -> Iterator[Piece]:
        for element in parent.iterchildren("{*}*"):
            if element.tag == w("r") and not _is_malformed(element):
                look = self._styles.look(element, style)
                yield from (Piece(self._shown(part, look), part, look, is_locked) for part in element)
            elif element.tag in _HOLDS_PROSE:
                yield from self._pieces(element, style, is_locked)
            elif element.tag == w("sdt") and not is_placeholder(element):
                yield from self._pieces(element, style, is_locked or _is_locked(element))
            elif element.tag not in DELETED and not _UNSEEN_IN_PARAGRAPH.search(element.tag):
                yield Piece(OPAQUE, element, Look())

    def _shown(self, element: Element, look: Look) -> str:
        self._open_fields += self._field_ends.get(element, 0)
        if look.is_hidden or element.tag in _UNSEEN_IN_RUN:
            return ""
        if self._open_fields > 0 or look.is_struck or look.has_code_style or len(element):
            return OPAQUE
        if element.tag == w("t"):
            text = str(element.text or "").translate(_LINE_ENDS)
            return drawn(text, look.font) if is_symbol_font(look.font) else text
        if element.tag == w("sym") and _CODE_POINT.fullmatch(code := element.get(w("char"), "")):
            return drawn(chr(int(code, 16)), element.get(w("font"), ""))
        return _CHARACTERS.get(element.tag, OPAQUE)


def _is_malformed(run: Element) -> bool:
    """A run whose properties do not come first could not be cut without a change of its formatting."""
    return any(part.tag == w("rPr") for part in run[1:])


def is_placeholder(control: Element) -> bool:
    """True of a content control that still shows its prompt."""
    return is_on(child(control, "sdtPr", "showingPlcHdr"))


def _is_locked(control: Element) -> bool:
    """True of a content control that is locked, is a list of choices, or is filled from the file's data on opening."""
    lock = child(control, "sdtPr", "lock")
    is_filled = any(child(control, "sdtPr", name) is not None for name in ("dataBinding", "dropDownList", "date"))
    return is_filled or (lock is not None and lock.get(w("val")) in ("contentLocked", "sdtContentLocked"))


def _field_ends(root: Element) -> dict[Element, int]:
    """1 at each field's start and -1 at its end. A start with no end must not hide the rest of the document."""
    ends: dict[Element, int] = {}
    begun = []
    for mark in root.iter(w("fldChar")):
        if next(mark.iterancestors(*DELETED, FALLBACK), None) is not None:
            continue
        if mark.get(w("fldCharType")) == "begin":
            begun.append(mark)
        elif mark.get(w("fldCharType")) == "end" and begun:
            ends |= {begun.pop(): 1, mark: -1}
    return ends


def _scripted(script: str, pieces: list[Piece], *, follows_variable: bool) -> Iterator[Piece]:
    """Word may split one exponent over several runs, so they are read together."""
    if not script:
        yield from pieces
        return
    typed = "".join(piece.text for piece in pieces)
    # Authors often raise the space after an exponent too.
    core = typed.strip()
    lowered = OPAQUE if follows_variable else _LOWERED_WORDS.get(core, OPAQUE)
    if core.isascii() and core.isdigit():
        lowered = core.translate(LOWER)
    shown = raised(core.replace("\u2011", "-")) if script == "superscript" else lowered
    if core and shown == OPAQUE:
        yield from (piece._replace(text=OPAQUE) for piece in pieces)
        return
    characters = iter(typed.replace(core, shown))
    for piece in pieces:
        yield piece._replace(text="".join(next(characters) for _ in piece.text))
