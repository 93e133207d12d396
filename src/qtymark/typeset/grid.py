"""A typeset table, ready for any writer or host."""

from typing import Literal, NamedTuple

from qtymark.typeset.runs import Runs


class Cell(NamedTuple):
    content: Runs
    rows: int = 1
    columns: int = 1


class Column(NamedTuple):
    """`width` is in digits. A column that `wraps` has cells that are longer."""

    width: int
    align: Literal["left", "center", "right"] = "left"
    wraps: bool = False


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


def alignment(table: Table, cell: Cell, index: int) -> str:
    """A cell follows its column, and one that spans columns is centred. "left" leaves it to the theme."""
    return "center" if cell.columns > 1 else table.columns[index].align
