"""Keeps the underline of a title and the borders of a table in line with their text."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from docutils.utils import column_width

from qtymark.base.findings import Edit
from qtymark.base.prose import Span
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.rst.lines import Rectangle


def _growth(source: Excerpt, edits: list[Edit]) -> int:
    return sum(column_width(edit.replacement) - column_width(source.file[edit.start : edit.end]) for edit in edits)


def _resized(source: Excerpt, end: int, change: int, filler: str) -> Iterator[Edit]:
    """Add characters at an offset, or take some away before it."""
    if change and (edit := source.edit(Edit(end + min(change, 0), end, filler * change))):
        yield edit


class Title(NamedTuple):
    source: Excerpt
    title: Span
    adornments: tuple[Span, ...]

    def refit(self, edits: list[Edit]) -> list[Edit]:
        """An underline that fitted exactly still does, and a longer one grows only as far as it must."""
        text = self.source.text
        spare = self.adornments[0].end - self.adornments[0].start - column_width(text[slice(*self.title)])
        growth = _growth(self.source, edits)
        change = max(growth - spare, 0) if spare > 0 else growth
        return [edit for line in self.adornments for edit in _resized(self.source, line.end, change, text[line.start])]


class Table(NamedTuple):
    source: Excerpt
    lines: list[Span]
    cells: list[Rectangle]
    is_grid: bool

    def refit(self, edits: list[Edit]) -> list[Edit]:
        """A cell first uses up its padding. Then its column is widened, in every line."""
        cells_in: list[list[Rectangle]] = [[] for _ in self.lines]
        for cell in self.cells:
            for line in range(cell.top, cell.bottom):
                cells_in[line].append(cell)
        growths = self._growths(sorted(edits), cells_in)
        wider: dict[int, int] = {}
        for (line, cell), growth in growths.items():
            wider[cell.right] = max(wider.get(cell.right, 0), growth - self._room(line, cell, growth))
        return [edit for line, cells in enumerate(cells_in) for edit in self._refit_line(line, cells, wider, growths)]

    def _growths(self, edits: list[Edit], cells_in: list[list[Rectangle]]) -> dict[tuple[int, Rectangle], int]:
        growths = {}
        for line, span in enumerate(self.lines):
            if _between(edits, self.source.place(*span)):
                for cell in cells_in[line]:
                    start, end = self._offset(line, cell.left), self._offset(line, cell.right)
                    growths[line, cell] = _growth(self.source, _between(edits, self.source.place(start, end)))
        return growths

    def _room(self, line: int, cell: Rectangle, growth: int) -> int:
        if not self.is_grid and not any(other.left > cell.left for other in self.cells):
            # The last column of a simple table has no end.
            return growth
        text = self.source.text[self._offset(line, cell.left) : self._offset(line, cell.right)]
        padding = cell.right - cell.left - column_width(text.rstrip())
        # One space stays before a grid's bar.
        return max(padding - 1, 0) if self.is_grid else padding

    def _refit_line(
        self, line: int, cells: list[Rectangle], wider: dict[int, int], growths: dict[tuple[int, Rectangle], int]
    ) -> Iterator[Edit]:
        for cell in cells:
            change = sum(more for column, more in wider.items() if cell.left < column <= cell.right)
            end = self._offset(line, cell.right)
            if end < self.lines[line].end:
                yield from _resized(self.source, end, change - growths.get((line, cell), 0), " ")
        text = self.source.text[slice(*self.lines[line])]
        # Docutils puts text in no cell if it stands above the first row of a simple table.
        for column, more in wider.items() if self.is_grid or not text.strip("=- ") else ():
            is_border = not any(cell.left < column <= cell.right for cell in cells)
            if is_border and column <= column_width(text):
                end = self._offset(line, column)
                yield from _resized(self.source, end, more, self.source.text[end - 1])

    def _offset(self, line: int, column: int) -> int:
        start, end = self.lines[line]
        text = self.source.text[start:end]
        if text.isascii():
            return min(start + column, end)
        return start + bisect_right(range(1, len(text) + 1), column, key=lambda length: column_width(text[:length]))


def _between(edits: list[Edit], span: Span) -> list[Edit]:
    return edits[bisect_left(edits, (span.start,)) : bisect_left(edits, (span.end + 1,))]
