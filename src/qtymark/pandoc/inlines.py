"""Runs to pandoc's inlines, from which it makes real italics and scripts in Word and in any other format."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from qtymark.base.characters import NARROW_NBSP, NBSP
from qtymark.pandoc.tree import EMPHASES, TYPESET, WRAPPERS, Node, attributes, inner, is_inlines, node, text_of, words
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.writers.html import write_html
from qtymark.typeset.writers.latex import write_latex
from qtymark.typeset.writers.text import write_text

_HTML_FORMATS = ("html", "html4", "html5", "chunkedhtml", "revealjs", "slidy", "slideous", "s5", "dzslides")
LATEX_FORMATS = ("latex", "beamer")
_KINDS = {"italic": "Emph", "sup": "Superscript", "sub": "Subscript"}
_WORD_SCRIPTS = {"Superscript": "superscript", "Subscript": "subscript"}
# Blanks as wide as a character of a number. Anything else gets the width of a digit.
_FIGURE_SPACE, _PUNCTUATION_SPACE = "\u2007", "\u2008"
_BLANKS = {NBSP: NBSP, NARROW_NBSP: NARROW_NBSP, **dict.fromkeys(".,()", _PUNCTUATION_SPACE)}


class Surroundings(NamedTuple):
    """`is_title` is on in headings and captions, which a style may set in italics or capitals. `is_quoted` is on where
    pandoc copies the bare text elsewhere and leaves raw markup out: metadata and the description of a picture."""

    target: str
    is_title: bool = False
    is_quoted: bool = False
    is_bold: bool = False


def write_inlines(runs: Runs, around: Surroundings) -> list[Node]:
    """Typeset text in the best form for a target format."""
    if around.target in LATEX_FORMATS:
        tex = write_latex(runs)
        if not around.is_title and not around.is_quoted:
            return [node("RawInline", ["latex", tex])]
        # TeX prints the first form, as its fonts may lack Ω. Pandoc copies the second to bookmarks.
        opening, closing = (node("RawInline", ["latex", raw]) for raw in (rf"\texorpdfstring{{{tex}}}{{", "}"))
        return [opening, *words(write_text(runs)), closing]
    if around.is_quoted:
        return native(runs)
    if around.target in _HTML_FORMATS:
        return [node("RawInline", ["html", write_html(runs)])]
    if around.target == "docx" and around.is_title:
        return [node("RawInline", ["openxml", "".join(_word_runs(native(runs), is_bold=around.is_bold))])]
    return native(runs)


def native(runs: Runs) -> list[Node]:
    return [inline for run in runs for inline in _native(run)]


def _native(run: Run) -> list[Node]:
    if run.style in _KINDS:
        return [node(_KINDS[run.style], native(run.parts[0]) if run.parts else words(run.text))]
    if run.style in ("fraction", "stack"):
        return native(run.parts[2])
    if run.style == "link":
        return [node("Link", [attributes(), native(run.parts[0]), [run.text, ""]])]
    if run.style in ("pad-left", "pad-right"):
        return _padded(run)
    return native(run.parts[0]) if run.parts else words(run.text)


def _padded(run: Run) -> list[Node]:
    """Blanks of fixed widths align a column of numbers where there are no boxes."""
    content, widest = map(native, run.parts)
    length, room = len(text_of(content)), text_of(widest)
    spare = room[length:] if run.style == "pad-right" else room[: max(len(room) - length, 0)]
    blank = words("".join(_BLANKS.get(character, _FIGURE_SPACE) for character in spare))
    return content + blank if run.style == "pad-right" else blank + content


def _word_runs(inlines: list[Node], *, is_bold: bool, is_italic: bool = False, script: str = "") -> Iterator[str]:
    """Pandoc cannot say "upright, in its own case", so Word is told directly."""
    for inline in inlines:
        kind = inline["t"]
        if kind in ("Str", "Space"):
            looks = "<w:b/>" if is_bold else ""
            looks += f'<w:i w:val="{int(is_italic)}"/><w:caps w:val="0"/><w:smallCaps w:val="0"/>'
            looks += f'<w:vertAlign w:val="{script}"/>' if script else ""
            yield f'<w:r><w:rPr>{looks}</w:rPr><w:t xml:space="preserve">{escape(inline.get("c", " "))}</w:t></w:r>'
        else:
            yield from _word_runs(
                inline["c"],
                is_bold=is_bold,
                is_italic=is_italic or kind == "Emph",
                script=_WORD_SCRIPTS.get(kind, script),
            )


def settled(value: Any, around: Surroundings) -> Any:
    """A part of the document with pandoc's own inlines in place of all typeset runs."""
    if isinstance(value, list):
        if is_inlines(value):
            return [inline for piece in value for inline, _ in _lifted(piece, around)]
        return [settled(child, around) for child in value]
    if not isinstance(value, dict):
        return value
    kind = value.get("t")
    if kind in ("Table", "Figure"):
        name, caption, *rest = value["c"]
        return node(kind, [name, settled(caption, around._replace(is_title=True)), *settled(rest, around)])
    if kind == "Note":
        around = Surroundings(around.target)
    elif kind == "Header":
        around = around._replace(is_title=True)
    elif kind == "Image":
        around = around._replace(is_quoted=True)
    return {key: settled(child, around) for key, child in value.items()}


def _lifted(inline: Node, around: Surroundings) -> Iterator[tuple[Node, bool]]:
    """Inlines for one, each with whether it is typeset. Pandoc has no "upright", so italics stop around a value."""
    kind = inline["t"]
    if kind == TYPESET:
        for run in inline["c"]:
            is_text = run.style in ("text", "link")
            yield from ((part, not is_text) for part in (native((run,)) if is_text else write_inlines((run,), around)))
    elif kind in EMPHASES or kind in WRAPPERS:
        inside = around._replace(is_bold=around.is_bold or kind == "Strong")
        parts = [part for child in inner(inline) for part in _lifted(child, inside)]
        if kind in WRAPPERS:
            yield node(kind, [inline["c"][0], [part for part, _ in parts], *inline["c"][2:]]), False
            return
        for is_typeset, together in groupby(parts, lambda part: part[1]):
            children = [part for part, _ in together]
            is_left_out = is_typeset and kind in ("Emph", "SmallCaps")
            yield from ((part, is_typeset) for part in (children if is_left_out else [node(kind, children)]))
    elif inline != node("Str", ""):
        yield settled(inline, around), False
