"""Tables to HTML, Markdown, CSV and text, for hosts with no table nodes of their own."""

import csv
import io
import re
import textwrap
from collections.abc import Callable

from qtymark.typeset.grid import Table, unmerged
from qtymark.typeset.runs import Runs
from qtymark.typeset.writers.html_tables import table_html
from qtymark.typeset.writers.latex_tables import table_latex
from qtymark.typeset.writers.text import write_text

__all__ = ["TABLE_WRITERS", "table_csv", "table_html"]

_TEXT_COLUMN_WIDTH = 44
_MARKDOWN_SPECIAL = re.compile(r"[\\`*_{}\[\]<>|$&]")
_SPREADSHEET_FORMULA = re.compile(r"[=+\-@\t\r]")


def _flat_grid(table: Table, write: Callable[[Runs], str], *, repeat: bool) -> list[list[str]]:
    """One heading row, such as "Jednostka: nazwa", and the body with no merged cells."""
    levels = [[write(cell) for cell in row] for row in unmerged(table.head, repeat=True)]
    levels = [row for row in levels if not all(cell.isdigit() for cell in row)] or levels
    headings = [": ".join(dict.fromkeys(column)) for column in zip(*levels, strict=True)]
    headings = headings or [""] * len(table.columns)
    return [headings, *([write(cell) for cell in row] for row in unmerged(table.body, repeat=repeat))]


def _with_caption_and_notes(table: Table, lines: list[str], write: Callable[[Runs], str]) -> str:
    blocks = [write(table.heading), write(table.caption), "\n".join(lines), *map(write, table.notes)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def table_markdown(table: Table) -> str:
    def write(runs: Runs) -> str:
        return _MARKDOWN_SPECIAL.sub(r"\\\g<0>", write_text(runs))

    headings, *body = _flat_grid(table, write, repeat=False)
    rule = [{"left": "---", "center": ":-:", "right": "--:"}[column.align] for column in table.columns]
    return _with_caption_and_notes(table, [f"| {' | '.join(row)} |" for row in (headings, rule, *body)], write)


def table_csv(table: Table) -> str:
    def write(runs: Runs) -> str:
        # A spreadsheet would run a cell that starts like a formula.
        text = write_text(runs)
        return "'" + text if _SPREADSHEET_FORMULA.match(text) else text

    stream = io.StringIO()
    padding = [""] * (len(table.columns) - 1)
    notes = [[write(note), *padding] for note in table.notes]
    csv.writer(stream, lineterminator="\n").writerows([*_flat_grid(table, write, repeat=True), *notes])
    return stream.getvalue()


def table_text(table: Table) -> str:
    def wrap(text: str) -> list[str]:
        return textwrap.wrap(text, _TEXT_COLUMN_WIDTH, break_long_words=False, break_on_hyphens=False) or [""]

    grid = [[wrap(cell) for cell in row] for row in _flat_grid(table, write_text, repeat=False)]
    widths = [max(len(line) for cell in column for line in cell) for column in zip(*grid, strict=True)]
    grid.insert(1, [["-" * width] for width in widths])
    lines = [
        "  ".join((cell[n] if n < len(cell) else "").ljust(w) for cell, w in zip(row, widths, strict=True)).rstrip()
        for row in grid
        for n in range(max(map(len, row)))
    ]
    return _with_caption_and_notes(table, lines, write_text)


TABLE_WRITERS: dict[str, Callable[[Table], str]] = {
    "text": table_text,
    "markdown": table_markdown,
    "html": table_html,
    "latex": table_latex,
    "csv": table_csv,
}
