"""A typeset table, ready for any writer or host."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from qtymark.typeset.runs import Runs
from qtymark.typeset.widths import least_width_of, width_of

_CELL_MARGINS = 3


class Cell(NamedTuple):
    content: Runs
    rows: int = 1
    columns: int = 1


class Column(NamedTuple):
    """`width` is in digits. A column that `wraps` has cells that are longer. It can be narrowed to `least`."""

    width: int
    align: Literal["left", "center", "right"] = "left"
    wraps: bool = False
    least: int = 0


# A place that a merged cell covers holds None.
Row = tuple[Cell | None, ...]


class Table(NamedTuple):
    """`notes` go under the table; the source line is the last of them. A `heading` stands over a group of tables."""

    columns: tuple[Column, ...]
    head: tuple[Row, ...]
    body: tuple[Row, ...]
    caption: Runs = ()
    notes: tuple[Runs, ...] = ()
    classes: tuple[str, ...] = ()
    name: str = ""
    heading: Runs = ()


def unmerged(rows: tuple[Row, ...], *, repeat: bool) -> list[list[Runs]]:
    """A full grid, for outputs with no merged cells. Covered places repeat their cell or stay empty."""
    grid: list[list[Runs]] = [[() for _ in row] for row in rows]
    for top, row in enumerate(rows):
        for left, cell in enumerate(row):
            if cell is not None:
                for down in range(cell.rows if repeat else 1):
                    for across in range(cell.columns if repeat else 1):
                        grid[top + down][left + across] = cell.content
    return grid


def fitted(column: Column, cells: Iterable[Cell | None]) -> Column:
    """The column no wider than its cells need. Longer ones wrap at its given width."""
    contents = [cell.content for cell in cells if cell and cell.columns == 1]
    needed, least = (
        round(max(map(measure, contents), default=0)) + _CELL_MARGINS for measure in (width_of, least_width_of)
    )
    return Column(max(least, min(needed, column.width)), column.align, needed > column.width, least)


def alignment(table: Table, cell: Cell, index: int) -> str:
    """A cell follows its column, and one that spans columns is centred. "left" leaves it to the theme."""
    return "center" if cell.columns > 1 else table.columns[index].align
