"""Docutils' input lines, which keep their place in the source however they are cut."""

import re
from typing import Any, NamedTuple

from docutils.parsers.rst.states import Body
from docutils.statemachine import StringList

from qtymark.base.prose import Span
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.source import Source

# What `string2lines` takes for the end of a line, and for a space.
_LINE_END = re.compile("\r\n?|[\x1c-\x1e\x85\u2028\u2029]")
_ODD_SPACE = re.compile("[\t\v\f]")
_TAB_WIDTH = 8
# Docutils puts this after each wide character of a table, so that characters and columns agree.
PAD = Body.double_width_pad_char


class Rectangle(NamedTuple):
    """A table's cell: its first line, the line after its last, and likewise its columns."""

    top: int
    left: int
    bottom: int
    right: int


def as_docutils_reads(source: Excerpt) -> Excerpt:
    """With plain line ends, and tabs expanded."""
    source = source.rewritten(_LINE_END, lambda _: "\n")
    aligned = 0

    def spaces(match: re.Match[str]) -> str:
        nonlocal aligned
        if match[0] != "\t":
            return " "
        column = match.start() - max(aligned, source.text.rfind("\n", aligned, match.start()) + 1)
        aligned = match.end()
        return " " * (_TAB_WIDTH - column % _TAB_WIDTH)

    return source.rewritten(_ODD_SPACE, spaces)


class Lines(StringList):
    """Docutils cuts only from the left of a line, but in a table. So each line notes, as the name of its source,
    the offset at which it ends."""

    # Set for the lines of a table's cell.
    left = right = 0

    @classmethod
    def of(cls, source: Source, first: int, end: int) -> "Lines":
        spans = [source.line_span(line + 1) for line in range(first, end)]
        texts = [source.text[start:stop].rstrip() for start, stop in spans]
        ends = (str(span.start + len(text)) for span, text in zip(spans, texts, strict=True))
        return cls(texts, items=list(zip(ends, range(first, end), strict=True)))

    def get_2D_block(self, top: int, left: int, bottom: int, right: int, strip_indent: bool = True) -> "Lines":
        cell: Any = super().get_2D_block(top, left, bottom, right, strip_indent)
        for index, text in enumerate(cell.data):
            whole = self.data[top + index]
            after = whole[whole.find(text, left) + len(text) :].replace(PAD, "") if text else ""
            end, line = cell.items[index]
            cell.items[index] = (str(int(end) - len(after)), line)
        cell.left, cell.right = left, right
        return cell  # type: ignore[no-any-return]


def rectangles(table: Any, first_line: int) -> list[Rectangle]:
    """The cells in what a table's parser gives. Their lines count from the table's first."""
    _, head, body = table
    cells = (lines for row in head + body for *_, lines in filter(None, row) if lines)
    tops = ((cell.offset(0) - first_line, cell) for cell in cells)
    return [Rectangle(top, cell.left, top + len(cell), cell.right) for top, cell in tops]


def span_of(lines: Any, index: int) -> Span:
    """Where one of docutils' lines stands."""
    end = int(lines.items[index][0])
    return Span(end - len(lines.data[index].replace(PAD, "")), end)


def located(source: Excerpt, text: str, lines: Any, index: int) -> Excerpt | None:
    """Some text that docutils has joined from `lines`, starting at `index`."""
    end = min(index + text.count("\n") + 1, len(lines))
    return source.located(text, (span_of(lines, number) for number in range(index, end))) if index >= 0 else None
