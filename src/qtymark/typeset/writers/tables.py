"""Tables to HTML, Markdown, CSV and text, for hosts with no table nodes of their own."""

import csv
import io
import re
import textwrap
from collections.abc import Callable

from qtymark.typeset.grid import Cell, Row, Table, unmerged
from qtymark.typeset.runs import Runs
from qtymark.typeset.writers.html import escape, write_html
from qtymark.typeset.writers.latex_tables import table_latex
from qtymark.typeset.writers.text import write_text

_TEXT_COLUMN_WIDTH = 44
_MARKDOWN_SPECIAL = re.compile(r"[\\`*_{}\[\]<>|$&]")
_SPREADSHEET_FORMULA = re.compile(r"[=+\-@\t\r]")


def table_html(table: Table) -> str:
    def row(cells: Row, tag: str) -> str:
        return "<tr>" + "".join(cell_html(cell, tag, i) for i, cell in enumerate(cells) if cell) + "</tr>"

    def cell_html(cell: Cell, tag: str, index: int) -> str:
        spans = "".join(f' {name}="{n}"' for name, n in (("rowspan", cell.rows), ("colspan", cell.columns)) if n > 1)
        scope = f' scope="{"colgroup" if cell.columns > 1 else "col"}"' if tag == "th" else ""
        align = "center" if tag == "th" else table.columns[index].align
        return f'<{tag}{spans}{scope} style="text-align:{align}">{write_html(cell.content)}</{tag}>'

    anchor = f' id="{escape(table.name)}"' if table.name else ""
    lines = [
        *([f'<p class="qty-heading"><strong>{write_html(table.heading)}</strong></p>'] if table.heading else []),
        f'<div class="qty-table-frame"{anchor} style="overflow-x:auto" tabindex="0">',
        f'<table class="{escape(" ".join(table.classes))}">',
        *([f"<caption>{write_html(table.caption)}</caption>"] if table.caption else []),
        *(["<thead>", *(row(cells, "th") for cells in table.head), "</thead>"] if table.head else []),
        *["<tbody>", *(row(cells, "td") for cells in table.body), "</tbody>"],
        "</table>",
        "</div>",
        *(f'<p class="qty-note">{write_html(note)}</p>' for note in table.notes),
    ]
    return "\n".join(lines) + "\n"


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
