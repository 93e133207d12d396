"""Writes the escape comment for a finding: the narrowest that the format has room for."""

import ast
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from qtymark.base.errors import MalformedError
from qtymark.base.findings import Edit, apply_edits
from qtymark.base.prose import Span
from qtymark.base.words import Words
from qtymark.documents.checker import Spot
from qtymark.documents.document import Document
from qtymark.documents.formats.reading import Block, Directive, Formula
from qtymark.lsp.buffer import Buffer, touches
from qtymark.lsp.shape import markup_of, parts_of, words_of

_ON_LINE = Words("Silence {rule} on this line")
_IN_BLOCK = Words("Silence {rule} in this block")
_IN_FILE = Words("Silence {rule} in this file")

_HTML_COMMENT = "<!-- qtymark: {} -->"
_COMMENTS = {"rst": ".. qtymark: {}", "python": "# qtymark: {}", "po": "# qtymark: {}", "text": "qtymark: {}"}
# Where a comment on a line of its own cannot change what the text around it is.
_LINE_BASED = ("python", "po", "text")
# What must stay last on its line: a hard break, the border of a table, or the end of a notebook's string.
_LINE_TAIL = re.compile(r"\s*(?:\\|\|)?\s*$")
_STRING_TAIL = re.compile(r'\s*(?:\\\\|\|)?\s*(?:\\n)?",?\s*$')
_LINE_END = re.compile(r"\r\n?|\n")
_NOT_MARGIN = re.compile(r"[^\s>]")


class Silence(NamedTuple):
    title: Words
    edits: list[Edit]


def silencing(buffer: Buffer, spot: Spot) -> Silence | None:
    """The first comment that silences the finding and changes nothing else."""
    for title, edits in _Writer(buffer, spot).attempts():
        try:
            if _is_proved(buffer.document, buffer.edited(apply_edits(buffer.text, edits)), spot):
                return Silence(title.fill(rule=spot.finding.rule), edits)
        except MalformedError:
            continue
    return None


class _Writer:
    def __init__(self, buffer: Buffer, spot: Spot) -> None:
        self._document = buffer.document
        self._source = buffer.document.source
        self._spot = spot
        self._line_end = first[0] if (first := _LINE_END.search(buffer.text)) else "\n"
        # reST wants a blank line between a comment and a paragraph.
        self._gap = self._line_end * (2 if buffer.document.syntax == "rst" else 1)

    def attempts(self) -> Iterator[Silence]:
        syntax, text = self._document.syntax, self._source.text
        line = self._source.line_span(self._source.line_of(self._spot.span.start))
        if syntax not in _COMMENTS:
            tail = (_STRING_TAIL if syntax == "notebook" else _LINE_TAIL).search(text, *line)
            for offset in (tail.start() if tail else line.end, self._spot.span.end):
                yield Silence(_ON_LINE, [Edit(offset, offset, " " + self._comment("disable-line"))])
        if syntax == "text":
            yield Silence(_ON_LINE, [self._before(line.start, "disable-next-line")])
        for block in self._blocks():
            if block.start >= line.start:
                yield Silence(_ON_LINE, [self._before(block.start, "disable-next-line")])
            yield Silence(_IN_BLOCK, [self._before(block.start, "disable"), self._after(block, "enable")])
        ending = self._line_end * (1 if text.endswith(("\n", "\r")) else 2)
        yield Silence(_IN_FILE, [Edit(len(text), len(text), ending + self._comment("disable-file") + self._line_end)])

    def _blocks(self) -> Iterator[Span]:
        """Stretches around the finding that a comment may stand before and after, the smallest first."""
        source, syntax = self._source, self._document.syntax
        first = last = source.line_of(self._spot.span.start)
        if syntax == "python":
            yield from self._docstring(first)
            return
        for item in self._document.read() if syntax != "po" else ():
            if isinstance(item, Block | Directive | Formula) and touches(item.excerpt.place(), self._spot.span):
                yield self._trimmed(item.excerpt.place())
        while first > 1 and self._has_text(first - 1):
            first -= 1
        while last < len(source.line_starts) and self._has_text(last + 1):
            last += 1
        yield self._trimmed(source.lines_span(first, last))

    def _docstring(self, line: int) -> Iterator[Span]:
        for statement in ast.walk(ast.parse(self._source.text.removeprefix("\ufeff"))):
            if isinstance(statement, ast.Expr) and statement.lineno <= line <= (statement.end_lineno or 0):
                yield self._trimmed(self._source.lines_span(statement.lineno, statement.end_lineno or 0))

    def _has_text(self, line: int) -> bool:
        start, end = self._source.line_span(line)
        return bool(self._source.text[start:end].strip())

    def _trimmed(self, span: Span) -> Span:
        text = self._source.text[span.start : span.end]
        return Span(span.end - len(text.lstrip()), span.start + len(text.rstrip()))

    def _comment(self, command: str) -> str:
        return _COMMENTS.get(self._document.syntax, _HTML_COMMENT).format(f"{command} {self._spot.finding.rule}")

    def _margin(self, offset: int) -> str:
        """What brings a new line to the column of an offset, inside the same lists and quotations."""
        return _NOT_MARGIN.sub(
            " ", self._source.text[self._source.line_span(self._source.line_of(offset)).start : offset]
        )

    def _before(self, offset: int, command: str) -> Edit:
        return Edit(offset, offset, self._comment(command) + self._gap + self._margin(offset))

    def _after(self, block: Span, command: str) -> Edit:
        return Edit(block.end, block.end, self._gap + self._margin(block.start) + self._comment(command))


def _is_proved(old: Document, new: Document, spot: Spot) -> bool:
    before, after = (
        Counter((found.finding.rule, found.finding.text) for found in document.spots(prove=False))
        for document in (old, new)
    )
    if after - before or not (before - after)[spot.finding.rule, spot.finding.text]:
        return False
    if old.syntax in _LINE_BASED:
        return True
    old_parts, new_parts = list(parts_of(old)), list(parts_of(new))
    # HTML's reader has the whole page for one fact, which bars its fixes.
    is_markup_kept = old.syntax == "html" or markup_of(old_parts) == markup_of(new_parts)
    return is_markup_kept and words_of(old_parts) == words_of(new_parts)
