"""Follows a table cell by cell, so that each cell knows its column's heading."""

from qtymark.base.prose import Setting
from qtymark.documents.formats.passage import Context


class Columns:
    """Calls come in the order of the source. Of several rows of headings, the last counts."""

    def __init__(self) -> None:
        self._headings: dict[int, str] = {}
        self._column = 0
        self._is_even = True

    def start_row(self) -> None:
        self._column = 0

    def start_cell(self, *, spans_others: bool = False) -> None:
        """After a cell that spans others, the columns are no longer counted, and no cell has a heading."""
        self._column += 1
        self._is_even &= not spans_others

    def context(self, text: str, setting: Setting) -> Context:
        """Of the next text, in a table or not. A column's heading is kept for the cells under it."""
        if setting == "column-heading":
            self._headings[self._column] = text
        has_heading = setting == "cell" and self._is_even
        return Context(setting, heading=self._headings.get(self._column, "") if has_heading else "")
