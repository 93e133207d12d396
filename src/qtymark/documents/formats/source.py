"""The lines of a text."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property

from qtymark.base.findings import Finding
from qtymark.base.prose import Span

_LINE_END = re.compile(r"\r\n?|\n")


class Source:
    """Lines count from 1."""

    def __init__(self, text: str) -> None:
        self.text = text

    @cached_property
    def line_starts(self) -> "array[int]":
        starts = array("l", [0])
        starts.extend(map(re.Match.end, _LINE_END.finditer(self.text)))
        return starts

    def line_of(self, offset: int) -> int:
        return bisect_right(self.line_starts, offset)

    def line_span(self, line: int) -> Span:
        """A line, without its end."""
        starts = self.line_starts
        start = starts[min(line, len(starts)) - 1]
        end = starts[line] if line < len(starts) else len(self.text)
        while end > start and self.text[end - 1] in "\r\n":
            end -= 1
        return Span(start, end)

    def lines_span(self, first: int, last: int) -> Span:
        return Span(self.line_span(first).start, self.line_span(max(first, last)).end)

    def line_spans(self, first: int) -> Iterator[Span]:
        return map(self.line_span, range(first, len(self.line_starts) + 1))

    def place(self, finding: Finding, span: Span) -> Finding:
        line, end_line = self.line_of(span.start), self.line_of(span.end)
        return finding._replace(
            line=line,
            column=span.start - self.line_starts[line - 1] + 1,
            end_line=end_line,
            end_column=span.end - self.line_starts[end_line - 1] + 1,
        )
