"""Markdown's block tokens to the items of a reading."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from markdown_it.token import Token

from qtymark.base import limits
from qtymark.base.prose import Setting, Span
from qtymark.documents.formats import html
from qtymark.documents.formats.columns import Columns
from qtymark.documents.formats.directives import (
    bare_name,
    content_of,
    heading_rows,
    looks_like_code,
    read_argument,
    read_csv,
)
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.markdown.dialect import IN_DOCSTRING, parser
from qtymark.documents.formats.markdown.fences import Fence, split_fence
from qtymark.documents.formats.markdown.inline import blocks
from qtymark.documents.formats.passage import Context
from qtymark.documents.formats.reading import (
    TOO_DEEP,
    Comment,
    Directive,
    Formula,
    Include,
    Item,
    Problem,
    Structure,
    frozen,
    unproved,
)
from qtymark.documents.formats.source import Source
from qtymark.documents.formats.templates import template_blocks
from qtymark.documents.formats.windows import in_windows

_ESCAPED_BAR = re.compile(r"\\\|")
_CODE_SPAN = re.compile(r"(?<!`)(`{1,8})[^`]+\1")
_DECLARATION = re.compile(r"\s*<(?:\?|![A-Za-z\[])")
_GRID_BORDER = re.compile(r"^\+[-=:]{2,}\+", re.MULTILINE)
_COLUMN_RULES = re.compile(r"^[ >]*+-{2,}+ ++-{2,}+[- ]*+$", re.MULTILINE)
_FARTHEST_CLOSER = 100_000
# How deep the items of a list-table's two lists nest.
_ROW_LEVEL, _CELL_LEVEL = 1, 3


def read_blocks(source: Excerpt, *, is_docstring: bool = False) -> Iterator[Item]:
    return _Reader(source, {IN_DOCSTRING: True} if is_docstring else {}).items()


class _Reader:
    """Reads a document, or the body of a directive. `env` is markdown-it's, and gathers the link definitions."""

    def __init__(self, source: Excerpt, env: dict[str, Any], depth: int = 0, directive: Fence | None = None) -> None:
        self.source = source
        self.lines = Source(source.text)
        self.env = env
        self.depth = depth
        self.name = bare_name(directive.name) if directive else ""
        self.heading_rows = heading_rows(directive.options) if directive else 0
        self.rows = 0
        self.columns = Columns()
        # What closes the HTML elements or the comment that earlier blocks left open, and that hold no prose.
        self.awaited: list[str] = []
        self.is_left_open = False
        self.cell_cursor = 0
        # CommonMark ends a cell at a bar in a code span, and Python-Markdown does not.
        self.code_in_row: list[Span] = []

    def items(self) -> Iterator[Item]:
        count = len(self.lines.line_starts)
        if count > limits.WINDOW_LINES and "]:" in self.source.text:
            # A link may be defined in a later window.
            for _ in in_windows(count, self._parse):
                pass
        for tokens in in_windows(count, self._parse):
            opener = tokens[0]
            for token in tokens:
                self._follow_table(token)
                if token.map:
                    yield from self._token(token, opener, token.map[0] + 1, token.map[1])
                opener = token

    def _parse(self, first: int, end: int) -> list[tuple[int, list[Token]]]:
        starts = self.lines.line_starts
        text = self.source.text[starts[first] : starts[end] if end < len(starts) else None]
        tokens: list[Token] = []
        parser().block.parse(text, parser(), self.env, tokens)
        found: list[tuple[int, list[Token]]] = []
        for token in tokens:
            token.map = token.map and [line + first for line in token.map]
            if not found or (token.level == 0 and token.map and token.nesting >= 0):
                found.append((token.map[0] if token.map else first, []))
            found[-1][1].append(token)
        return found

    def _follow_table(self, token: Token) -> None:
        level = token.level if token.type == "list_item_open" and self.name == "list-table" else None
        self.rows += level == _ROW_LEVEL
        if token.type == "table_open":
            self.columns = Columns()
        elif token.type == "tr_open" or level == _ROW_LEVEL:
            self.columns.start_row()
        elif token.type in ("th_open", "td_open") or level == _CELL_LEVEL:
            self.columns.start_cell()

    def _token(self, token: Token, opener: Token, first: int, last: int) -> Iterator[Item]:
        span = self.lines.lines_span(first, last)
        if token.type == "inline":
            yield from self._inline(token, opener, first, span)
        elif token.type == "html_block":
            yield from self._html(token.content.rstrip("\n"), first, span)
        elif token.type in ("fence", "colon_fence") and (fence := split_fence(token.info, token.content)):
            yield from self._directive(fence, token, first, span)
        else:
            fact = (token.type, token.level, token.markup, token.info, token.content, str(token.meta or ""))
            yield Structure(self.source.place(*span), fact)
            yield from self._leaf(token, first, span)

    def _leaf(self, token: Token, first: int, span: Span) -> Iterator[Item]:
        if token.type == "tr_open":
            self.cell_cursor = span.start
            codes = _CODE_SPAN.finditer(self.source.text, *span)
            self.code_in_row = [Span(*code.span()) for code in codes if "|" in code[0]]
        elif token.type == "maths" or (token.type == "fence" and token.info.strip() == "math"):
            tex = self._located(token.content.rstrip("\n"), first + (token.type == "fence"))
            yield from [Formula(tex)] if tex else ()
        elif token.type == "myst_line_comment":
            for line in range(first, first + token.content.count("\n") + 1):
                start, end = self.lines.line_span(line)
                yield Comment(self.source.part(self.source.text.index("%", start) + 1, end))
        elif token.type == "snippet":
            for place, name in zip(self.lines.line_spans(first), token.content.split("\n"), strict=False):
                yield from [Include(self.source.place(*place), name)] if name and name[0] != ";" else ()

    def _located(self, text: str, first: int) -> Excerpt | None:
        return self.source.located(text, self.lines.line_spans(first))

    def _inline(self, token: Token, opener: Token, first: int, span: Span) -> Iterator[Item]:
        is_cell = opener.type in ("th_open", "td_open")
        excerpt = self._cell(token.content, span) if is_cell else self._located(token.content, first)
        if excerpt is None or self._is_in_raw_element(token.content, span):
            yield Structure(self.source.place(*span), token.content)
        elif token.content:
            is_term = self.name == "glossary" and token.level <= 2 and opener.type != "dd_open"
            if is_term or (not is_cell and self._may_be_drawn_table(token.content)):
                yield frozen(excerpt)
            yield from self._blocks(excerpt, self.columns.context(token.content, self._setting(opener.type)))

    def _setting(self, opener: str) -> Setting:
        if opener == "th_open" or 0 < self.rows <= self.heading_rows:
            return "column-heading"
        if opener == "heading_open":
            return "heading"
        return "cell" if opener == "td_open" or self.rows else "body"

    def _may_be_drawn_table(self, text: str) -> bool:
        """pandoc finds the cells of such a table by their columns, which a fix would shift."""
        return bool(_GRID_BORDER.search(text)) or ("  " in text and self._has_ruled_table)

    @cached_property
    def _has_ruled_table(self) -> bool:
        return bool(_COLUMN_RULES.search(self.source.text))

    def _cell(self, text: str, row: Span) -> Excerpt | None:
        typed = text.replace("|", "\\|")
        start = self.source.text.find(typed, self.cell_cursor, row.end)
        if start < 0:
            return None
        self.cell_cursor = start + len(typed)
        if any(code.start < bar < code.end for code in self.code_in_row for bar in (start - 1, self.cell_cursor)):
            return None
        return self.source.part(start, self.cell_cursor).rewritten(_ESCAPED_BAR, lambda _: "|")

    def _blocks(self, excerpt: Excerpt, context: Context) -> Iterator[Item]:
        yield from [unproved(excerpt)] if self.is_left_open else ()
        yield from blocks(excerpt, context, self.env)

    def _is_in_raw_element(self, text: str, span: Span) -> bool:
        """A browser carries an open <pre> or comment past the blank line that ends Markdown's block."""
        was_inside = bool(self.awaited)
        if "<" in text or was_inside:
            awaited = html.awaited_closers(text if was_inside else _CODE_SPAN.sub("", text), self.awaited)
            if awaited and awaited != self.awaited and not self._is_ahead(awaited[-1], span.end):
                # A tag that is never closed is likelier a slip, so the rest is still checked.
                awaited, self.is_left_open = [], True
            self.awaited = awaited
        return was_inside or self._is_in_template_block(span)

    def _is_in_template_block(self, span: Span) -> bool:
        index = bisect_left(self._template_blocks, (span.end, 0)) - 1
        return index >= 0 and self._template_blocks[index].end > span.start

    @cached_property
    def _template_blocks(self) -> list[Span]:
        return template_blocks(self.source.text)

    def _is_ahead(self, closer: str, start: int) -> bool:
        return self.source.text.find(closer, start, start + _FARTHEST_CLOSER) >= 0

    def _html(self, text: str, first: int, span: Span) -> Iterator[Item]:
        excerpt = self._located(text, first)
        if excerpt is None or self._is_in_raw_element(text, span) or _DECLARATION.match(text):
            yield Structure(self.source.place(*span), text)
        elif "markdown" in text.partition(">")[0]:
            # Only Python-Markdown parses the inside of such a block, and it may find code there.
            yield unproved(excerpt)
            yield from self._blocks(excerpt, Context())
        else:
            yield from [unproved(excerpt)] if self.is_left_open else ()
            yield from html.read_fragment(excerpt)

    def _directive(self, fence: Fence, token: Token, first: int, span: Span) -> Iterator[Item]:
        kind = content_of(fence.name)
        whole = self.source.part(*span)
        body_text = token.content[fence.body_start :].rstrip("\n")
        body_line = token.content.count("\n", 0, fence.body_start) + 1
        body = self._located(body_text, first + body_line)
        if kind == "own":
            yield Directive(whole, bare_name(fence.name), fence.argument, fence.options, body_text, body_line)
            return
        read = {"argument": fence.argument if kind in ("titled", "versioned", "admonitions", "csv") else ""}
        read |= {name: fence.options.get(name, "") for name in ("caption", "header")}
        fixed = tuple(option for option in fence.options.items() if option[0] not in read)
        yield Structure(whole.place(), (token.level, fence.name, not read["argument"] and fence.argument, fixed))
        columns = Columns()
        yield from self._head(fence, read, first, first + body_line - 1, columns)
        if body is None or kind == "literal" or (kind == "unknown" and looks_like_code(body_text)):
            yield Structure(whole.place(), body_text)
        elif self.depth >= limits.DIRECTIVE_NESTING:
            yield Problem(whole.place(0, len(token.markup)), TOO_DEEP)
        else:
            yield from self._body(fence, body, columns)

    def _head(self, fence: Fence, texts: dict[str, str], first: int, last: int, columns: Columns) -> Iterator[Item]:
        """The argument and the options that are prose."""
        for name, text in texts.items():
            start, end = self.lines.line_span(first) if name == "argument" else self.lines.lines_span(first + 1, last)
            key = self.source.text.find("}" if name == "argument" else f"{name}:", start, end)
            at = self.source.text.find(text, key, end) if text and key >= 0 else -1
            if at >= 0 and name == "header":
                yield from read_csv(self.source.part(at, at + len(text)), fence.options, self._blocks, 1, columns)
            elif at >= 0 and name == "argument":
                yield from read_argument(self.source.part(at, at + len(text)), fence.name, fence.options, self._blocks)
            elif at >= 0:
                yield from self._blocks(self.source.part(at, at + len(text)), Context())

    def _body(self, fence: Fence, body: Excerpt, columns: Columns) -> Iterator[Item]:
        kind = content_of(fence.name)
        if kind == "maths":
            yield Formula(body)
        elif kind == "csv":
            yield from read_csv(body, fence.options, self._blocks, heading_rows(fence.options), columns)
        elif kind == "parsed-literal":
            yield from self._blocks(body, Context(is_prose=False))
        elif kind == "rst":
            from qtymark.documents.formats.rst.blocks import read_blocks as read_rst

            yield from read_rst(body)
        else:
            yield from [unproved(body)] if kind == "unknown" else ()
            yield from _Reader(body, self.env, self.depth + 1, fence).items()
