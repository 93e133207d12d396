"""Gathers paragraphs from a Markdown host's parse.

An ElementTree, a stream of tokens and raw HTML all come down to tags and text, so the hosts feed one reader.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from html import unescape
from html.parser import HTMLParser
from itertools import accumulate, pairwise
from typing import Any, Literal, NamedTuple

from qtymark.base.findings import Edit
from qtymark.base.prose import OPAQUE, Setting, Span, raised
from qtymark.documents.formats.html import ITALIC, NOT_PROSE, UNSEEN
from qtymark.documents.markdown_hosts.paragraph import LINE_BREAK, ROLE, Formula, Paragraph, Piece, Splice, Stretch

ENTITY = re.compile(r"&#?\w{1,32};")
# What these hold is shown as it was typed, or not at all.
VERBATIM_TAGS = NOT_PROSE - {"sub", "sup"}
# The class of an element in which only formulas and roles count.
NO_PROSE = "qty-table-frame"

_NO_PROSE_CLASSES = {NO_PROSE, "qty-heading", "qty-note"}
# A link of Markdown's own is an <a> here too, and no quantity runs across its edge.
_UNSEEN_TAGS = (UNSEEN | ITALIC) - {"a"}
_VOID_TAGS = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
_BLOCK_TAGS = {
    "address", "article", "aside", "blockquote", "caption", "center", "dd", "details", "div", "dl", "dt", "figcaption",
    "figure", "footer", "h1", "h2", "h3", "h4", "h5", "h6", "header", "hr", "label", "li", "main", "nav", "ol", "p",
    "pre", "section", "summary", "table", "tbody", "td", "tfoot", "th", "thead", "tr", "ul",
}  # fmt: skip
_SETTINGS: dict[str, Setting] = {"th": "column-heading", "td": "cell", **{f"h{n}": "heading" for n in range(1, 7)}}
_FORMULA_CLASSES = frozenset(["arithmatex", "math", "language-math"])
# A diagram's source, the copies that mkdocstrings and `[TOC]` make of headings, and what we have typeset.
_SKIPPED_CLASSES = frozenset(["mermaid", "mkdocstrings", "toc", "qty", "qty-role", "qty-words"])
_DELIMITED = re.compile(r"\s*(?:\\[(\[]|\$\$?)(.*?)(?:\\[)\]]|\$\$?)\s*", re.DOTALL)

Visit = Callable[[Paragraph], Iterable[Splice]]
_Mode = Literal["prose", "raised", "formula", "preview", "skipped"]
_UNSEEN_EDGE, _OPAQUE_EDGE = Piece("edge", ""), Piece("edge", OPAQUE)


class _Kind(NamedTuple):
    """What follows from an element's tag and classes."""

    mode: _Mode
    holds_prose: bool
    is_block: bool
    opener: Piece | None


class _Open(NamedTuple):
    """An element that has not ended. It starts at offset `start` of the paragraph, in its piece `first`."""

    tag: str
    mode: _Mode
    setting: Setting
    is_prose: bool = True
    attributes: Mapping[str, Any] = {}
    start: int = 0
    first: int = 0


class HostReader:
    """Call `start`, `end` and the rest in the order of the page, and then `finish`.

    `visit` gets each paragraph as it ends, and gives the changes to make in it once the page has been read.
    """

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._splices: list[Splice] = []
        self._paragraph = Paragraph("body")
        self._open = [_Open("", "prose", "body")]
        self._open_tags: Counter[str] = Counter()

    @property
    def is_skipping(self) -> bool:
        """True inside an element whose content need not be fed."""
        return self._open[-1].mode == "skipped"

    def start(self, tag: str, attributes: Mapping[str, Any], stretch: Stretch | None = None) -> None:
        outer = self._open[-1]
        kind = _kind(tag, str(attributes.get("class") or ""), str(attributes.get("type")), outer.mode)
        setting = _SETTINGS.get(tag, outer.setting)
        is_prose = outer.is_prose and kind.holds_prose
        if kind.is_block:
            self._break(setting, is_prose=is_prose)
        paragraph = self._paragraph
        if outer.mode != "skipped":
            if kind.opener:
                paragraph.add(kind.opener._replace(stretch=stretch) if kind.opener.kind == "opener" else kind.opener)
            for name in ("title", "alt") if attributes else ():
                if "`" in (value := str(attributes.get(name))):
                    paragraph.stray_roles += (role[0] for role in ROLE.finditer(value))
        if tag not in _VOID_TAGS:
            start, first = paragraph.length, len(paragraph.pieces)
            self._open.append(_Open(tag, kind.mode, setting, is_prose, attributes, start, first))
            self._open_tags[tag] += 1

    def end(self, tag: str, stretch: Stretch | None = None) -> None:
        """End an element, and any inside it that the author left open."""
        while self._open_tags[tag]:
            element = self._open.pop()
            self._open_tags[element.tag] -= 1
            self._close(element, stretch if element.tag == tag else None)
            if element.tag == tag:
                break

    def text(self, text: str, stretch: Stretch | None) -> None:
        # Most white space stands between blocks, and starts no paragraph.
        if text and not self.is_skipping and (self._paragraph.pieces or not text.isspace()):
            self._paragraph.add(Piece("text", text, stretch))

    def character(self, seen: str, stretch: Stretch | None) -> None:
        """An entity, an escape or a line end."""
        if not self.is_skipping:
            self._paragraph.add(Piece("character", seen, stretch))

    def opaque(self) -> None:
        if not self.is_skipping:
            self._paragraph.add(_OPAQUE_EDGE)

    def formula(self, tex: str, stretch: Stretch, *, is_block: bool) -> None:
        tag = "div" if is_block else "span"
        self.start(tag, {"class": "math"})
        self.text(tex, stretch)
        self.end(tag)

    def raw_html(self, html: str, node: object, whole: Stretch | None = None) -> None:
        """`node` holds the HTML. If that is one tag or entity in running text, `whole` is where it stands."""
        if whole and ENTITY.fullmatch(html):
            self.character(unescape(html), whole)
            return
        events = _Tokeniser(html).events
        for (start, kind, tag, attributes), (end, _, _, following) in pairwise(events):
            if tag == "pre" and following.get("class") == "language-math":
                # A fence that a script in the page will typeset.
                continue
            stretch = whole if len(events) == 2 else None
            if kind in ("start", "empty"):
                self.start(tag, attributes, stretch)
            if kind in ("end", "empty"):
                self.end(tag, stretch)
            if kind == "text":
                self.text(html[start:end], Stretch(node, start, end, is_raw=True))
            elif kind == "entity":
                self.character(unescape(html[start:end]), Stretch(node, start, end, is_raw=True))
            elif kind == "other":
                self.opaque()

    def finish(self) -> list[Splice]:
        while len(self._open) > 1:
            self.end(self._open[-1].tag)
        self._break("body")
        return self._splices

    def _break(self, setting: Setting, *, is_prose: bool = True) -> None:
        paragraph = self._paragraph
        if not paragraph.pieces and not paragraph.stray_roles:
            paragraph.setting, paragraph.is_prose = setting, is_prose
            return
        if paragraph.stray_roles or any(p.kind != "edge" and not p.seen.isspace() for p in paragraph.pieces):
            paragraph.finish()
            self._splices += self._visit(paragraph)
        self._paragraph = Paragraph(setting, is_prose=is_prose)

    def _close(self, element: _Open, stretch: Stretch | None) -> None:
        outer, paragraph = self._open[-1], self._paragraph
        if outer.mode == "skipped":
            return
        if element.mode in ("raised", "formula", "preview"):
            self._close_special(element, self._span(element), is_outermost=outer.mode == "prose")
        elif element.mode == "prose" and element.tag in ITALIC:
            paragraph.italic.append(self._span(element))
        elif element.tag == "abbr":
            paragraph.abbreviations.append((self._span(element), dict(element.attributes)))
        if outer.mode == "prose" and element.tag in _BLOCK_TAGS:
            self._break(outer.setting, is_prose=outer.is_prose)
        elif element.tag in ("sup", "abbr"):
            paragraph.add(Piece("closer", "", stretch))
        else:
            is_unseen = element.mode != "prose" or element.tag in _UNSEEN_TAGS
            paragraph.add(_UNSEEN_EDGE if is_unseen else _OPAQUE_EDGE)

    def _span(self, element: _Open) -> Span:
        # An inline element that the author wrapped round blocks began in an earlier paragraph.
        return Span(min(element.start, self._paragraph.length), self._paragraph.length)

    def _close_special(self, element: _Open, span: Span, *, is_outermost: bool) -> None:
        paragraph = self._paragraph
        text = "".join([piece.seen for piece in paragraph.pieces[element.first :]])
        # A formula may be wrapped in further elements, and only the innermost holds its TeX.
        is_innermost = not paragraph.formulas or paragraph.formulas[-1].span.start < span.start
        if element.mode != "raised" and is_innermost:
            start, end = inner.span(1) if (inner := _DELIMITED.fullmatch(text)) else (0, len(text))
            paragraph.formulas.append(Formula(Span(span.start + start, span.start + end), element.mode == "preview"))
        if is_outermost and text:
            paragraph.masks.append(Edit(*span, raised(text) if element.mode == "raised" else OPAQUE))


@lru_cache(1024)
def _kind(tag: str, class_names: str, media_type: str, outer: _Mode) -> _Kind:
    classes = class_names.split()
    mode = _mode(tag, classes, media_type, outer)
    is_block = outer == "prose" and tag in _BLOCK_TAGS
    # A block starts a paragraph, and so needs no edge.
    opener = None if is_block and mode == "prose" else _opener(tag, outer, mode)
    return _Kind(mode, _NO_PROSE_CLASSES.isdisjoint(classes), is_block, opener)


def _mode(tag: str, classes: list[str], media_type: str, outer: _Mode) -> _Mode:
    if outer == "skipped":
        return outer
    if "MathJax_Preview" in classes:
        return "preview"
    if not _FORMULA_CLASSES.isdisjoint(classes) or (tag == "script" and "math/tex" in media_type):
        return "formula"
    if outer in ("formula", "preview"):
        return outer
    if tag in VERBATIM_TAGS or tag == "sub" or outer == "raised" or not _SKIPPED_CLASSES.isdisjoint(classes):
        return "skipped"
    return "raised" if tag == "sup" else outer


def _opener(tag: str, outer: _Mode, mode: _Mode) -> Piece:
    if tag == "br":
        return Piece("edge", LINE_BREAK)
    if outer == "prose" and tag in ("sup", "abbr") and mode != "skipped":
        return Piece("opener", "")
    is_unseen = mode != "skipped" and (mode != "prose" or tag in _UNSEEN_TAGS or tag in _BLOCK_TAGS)
    return _UNSEEN_EDGE if is_unseen else _OPAQUE_EDGE


class _Tokeniser(HTMLParser):
    """`events` has each tag, text and entity with its offset, and then the end."""

    def __init__(self, html: str) -> None:
        super().__init__(convert_charrefs=False)
        self._line_starts = [0, *accumulate(len(line) + 1 for line in html.split("\n"))]
        self.events: list[tuple[int, str, str, dict[str, str]]] = []
        try:
            self.feed(html)
            self.close()
        except AssertionError:
            # The standard parser refuses a malformed `<![`. The rest is then not read.
            self._note("other")
        self.events.append((len(html), "other", "", {}))

    def _note(self, kind: str, tag: str = "", attributes: list[tuple[str, str | None]] | None = None) -> None:
        line, column = self.getpos()
        named = {name: value or "" for name, value in attributes or ()}
        self.events.append((self._line_starts[line - 1] + column, kind, tag, named))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._note("start", tag, attrs)

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._note("empty", tag, attrs)

    def handle_endtag(self, tag: str) -> None:
        self._note("end", tag)

    def handle_data(self, data: str) -> None:
        self._note("text")

    def handle_entityref(self, name: str) -> None:
        self._note("entity")

    def handle_comment(self, data: str) -> None:
        self._note("other")

    handle_charref = handle_entityref
    handle_decl = handle_pi = unknown_decl = handle_comment  # type: ignore[assignment]
