"""HTML, on the standard library's parser. A page is only reported on, since it is nearly always generated."""

import re
from collections.abc import Iterator
from functools import partial
from html import unescape
from html.parser import HTMLParser
from typing import Literal, NamedTuple

from qtymark.base.locales import host_locale
from qtymark.base.prose import OPAQUE, Setting, Span, raised
from qtymark.documents.formats.columns import Columns
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.passage import Context, PassageBuilder
from qtymark.documents.formats.reading import Block, Comment, Item, Part, Settings, Structure, frozen
from qtymark.documents.formats.source import Source

NOT_PROSE = frozenset(
    ["code", "pre", "kbd", "samp", "tt", "var", "script", "style", "textarea", "svg", "math", "sub", "sup"]
)
ITALIC = frozenset(["i", "em"])
UNSEEN = frozenset(["a", "b", "u", "s", "strong", "span", "small", "big", "mark", "font", "abbr", "nobr", "ins", "bdi"])

# These repeat text that stands elsewhere on the page.
_REPEATS = frozenset(["title", "nav", "template"])
_VOID = frozenset(["br", "img", "input", "wbr", "hr", "meta", "link", "col", "area", "source"])
_SETTINGS: dict[str, Setting] = {f"h{level}": "heading" for level in range(1, 7)}
_SETTINGS |= {"th": "column-heading", "td": "cell"}
_SPANS = ("colspan", "rowspan")
_MATHS_CLASSES = frozenset(["math", "arithmatex"])
_OPAQUE_CLASSES = frozenset(["qty", "qty-role", "highlight", "mermaid", "katex", "sig"])
_ENTITY = re.compile(r"&#?\w{1,32};?")
_CODE_TAGS = "|".join(sorted(NOT_PROSE - {"sub", "sup"}))
_CODE_EDGE = re.compile(rf"<!--|-->|</(?:{_CODE_TAGS})>|<({_CODE_TAGS})(?![\w-])(?:(?!-->)[^>])*+", re.IGNORECASE)
_NEVER_NESTED = ("-->", "</script>", "</style>", "</textarea>")
# Markdown inside raw HTML, which some hosts parse after all.
_MARKDOWN = re.compile(r"(`{1,8})[^`]+\1|\$[^$]+\$|\\\(.*?\\\)|\{\{[^{}]*\}\}|\{%[^{}]*%\}|\]\([^()]*\)(?:\{[^{}]*\})?")


class _Markup(NamedTuple):
    """`content` is set for a whole element, whose inside is not prose."""

    span: Span
    kind: Literal["opaque", "unseen", "italic", "upright", "raised", "maths"]
    content: Span = Span(0, 0)


def read(source: Excerpt) -> Iterator[Item]:
    yield frozen(source)
    yield from read_fragment(source.with_plain_line_ends())


def read_fragment(source: Excerpt) -> Iterator[Item]:
    page = _Page(source)
    step = 1 << 20
    try:
        for start in range(0, len(source.text), step):
            page.feed(source.text[start : start + step])
            yield from page.take()
    except AssertionError:
        # The parser gives up at a marked section that it does not know.
        page.rawdata = ""
    # What the parser still holds is text, or markup that was never closed.
    rest = len(source.text) - len(page.rawdata)
    page.end_block(rest if page.rawdata.startswith("<") else len(source.text), len(source.text))
    yield from page.take()


def awaited_closers(html: str, before: list[str]) -> list[str]:
    """What closes the comment or the elements of code that are open after some HTML, given those open before it."""
    awaited = list(before)
    for edge in _CODE_EDGE.finditer(html):
        closer = f"</{edge[1].lower()}>" if edge[1] else "-->"
        if awaited[-1:] == [edge[0].lower()]:
            awaited.pop()
        elif edge[0] != "-->" and edge[0][1] != "/" and (not awaited or awaited[-1] == closer not in _NEVER_NESTED):
            awaited.append(closer)
    return awaited


class _Page(HTMLParser):
    def __init__(self, source: Excerpt) -> None:
        super().__init__()
        self.source = source
        self.lines = Source(source.text)
        self.items: list[Item] = []
        self.start = 0
        self.markup: list[_Markup] = []
        self.setting: Setting = "body"
        self.columns = Columns()
        # The element with no prose in it that is open: its tag, its opening, and how deep it nests in itself.
        self.skipped: tuple[str, _Markup] | None = None
        self.depth = 0

    def take(self) -> list[Item]:
        items, self.items = self.items, []
        return items

    def _here(self) -> int:
        line, column = self.getpos()
        return self.lines.line_starts[line - 1] + column

    def _up_to(self, closer: str) -> Span:
        start = self._here()
        end = self.source.text.find(closer, start)
        return Span(start, end + len(closer) if end >= 0 else len(self.source.text))

    def end_block(self, end: int, next_start: int) -> None:
        end = self.skipped[1].span.start if self.skipped else end
        if (text := self.source.text[self.start : end]).strip():
            shifted = [(markup, self.start) for markup in self.markup]
            context = self.columns.context(text, self.setting)
            reader = partial(_read_block, shifted, context)
            self.items.append(Block(self.source.part(self.start, end), reader, context.heading))
        self.start, self.markup = next_start, []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        span = Span(self._here(), self._here() + len(self.get_starttag_text() or ""))
        attributes = dict(attrs)
        classes = set((attributes.get("class") or "").split())
        self.items.append(Structure(self.source.place(*span), (tag, *attrs)))
        if self.skipped:
            self.depth += tag == self.skipped[0]
        elif tag not in _VOID and (tag in NOT_PROSE | _REPEATS or classes & (_MATHS_CLASSES | _OPAQUE_CLASSES)):
            kind: Literal["maths", "raised", "opaque"] = (
                "maths" if classes & _MATHS_CLASSES else "raised" if tag == "sup" else "opaque"
            )
            self.skipped, self.depth = (tag, _Markup(span, kind)), 1
        else:
            if tag == "html" and (locale := host_locale(attributes.get("lang"))):
                self.items.append(Settings(self.source.place(*span), {"locale": locale}))
            self._tag(tag, span, opens=True)
            self._follow_table(tag, attributes)

    def _follow_table(self, tag: str, attributes: dict[str, str | None]) -> None:
        if tag == "table":
            self.columns = Columns()
        elif tag == "tr":
            self.columns.start_row()
        elif tag in ("th", "td"):
            self.columns.start_cell(spans_others=any(attributes.get(name, "1") != "1" for name in _SPANS))

    def handle_endtag(self, tag: str) -> None:
        if self.skipped is None:
            self._tag(tag, self._up_to(">"), opens=False)
        elif tag == self.skipped[0]:
            self.depth -= 1
            if not self.depth:
                self._close_skipped(self.skipped[1], self._up_to(">"))

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self.skipped is None:
            self._tag("br", Span(self._here(), self._here() + len(self.get_starttag_text() or "")), opens=True)

    def handle_comment(self, data: str) -> None:
        is_comment = self.source.text.startswith("<!--", self._here())
        span = self._up_to("-->" if is_comment else ">")
        if self.skipped is None:
            start = min(span.start + len("<!--"), span.end)
            self.items.append(Comment(self.source.part(start, min(start + len(data), span.end))))
            self.markup.append(_Markup(span, "opaque"))

    def handle_decl(self, decl: str) -> None:
        if self.skipped is None:
            self.end_block(self._here(), self._here() + len(decl) + len("<!>"))

    handle_pi = unknown_decl = handle_decl  # type: ignore[assignment]

    def _close_skipped(self, opening: _Markup, closing: Span) -> None:
        self.skipped = None
        content = Span(opening.span.end, closing.start)
        self.markup.append(_Markup(Span(opening.span.start, closing.end), opening.kind, content))

    def _tag(self, tag: str, span: Span, *, opens: bool) -> None:
        if tag in ITALIC:
            self.markup.append(_Markup(span, "italic" if opens else "upright"))
        elif tag in UNSEEN or tag in ("br", "img"):
            self.markup.append(_Markup(span, "unseen" if tag in UNSEEN else "opaque"))
        else:
            self.end_block(*span)
            if tag in _SETTINGS:
                self.setting = _SETTINGS[tag] if opens else "body"


def _read_block(markups: list[tuple[_Markup, int]], context: Context, block: Excerpt) -> Iterator[Part]:
    builder = PassageBuilder(block, context)

    def text_up_to(end: int) -> None:
        for entity in _ENTITY.finditer(block.text, builder.position, end):
            builder.show(*entity.span(), unescape(entity[0]).replace("\n", " "))

    for markup, shift in markups:
        span, content = (Span(start - shift, end - shift) for start, end in (markup.span, markup.content))
        text_up_to(span.start)
        if markup.kind in ("italic", "upright"):
            builder.italic(*span, opens=markup.kind == "italic")
        elif markup.kind == "maths":
            builder.formula(span, content)
        elif markup.kind == "raised":
            builder.show(*span, raised(unescape(block.text[content.start : content.end])))
        else:
            builder.show(*span, "" if markup.kind == "unseen" else OPAQUE)
    text_up_to(len(block.text))
    return builder.finish(_MARKDOWN)
