"""The widths of a table's columns. Word keeps to them, and breaks a word or a value that does not fit."""

from qtymark.typeset.grid import Table
from qtymark.typeset.runs import plain
from qtymark.typeset.widths import width_of
from qtymark.typeset.writers.text import write_text

# In digits: a line of pandoc's default page, and the margins of a cell.
_LINE = 76
_MARGINS = 2


def column_shares(table: Table) -> list[float]:
    """Each column's share of the line: room for its longest word, and of the rest as much as it asks for."""
    least = [_longest_word(table, index) + _MARGINS for index in range(len(table.columns))]
    asked = sum(column.width for column in table.columns)
    wishes = [max(column.width * _LINE / asked - room, 0) for column, room in zip(table.columns, least, strict=True)]
    spare = max(_LINE - sum(least), 0)
    widths = [room + (wish and spare * wish / sum(wishes)) for room, wish in zip(least, wishes, strict=True)]
    return [width / sum(widths) for width in widths]


def _longest_word(table: Table, index: int) -> float:
    cells = (cell for row in table.head + table.body if (cell := row[index]) and cell.columns == 1)
    words = (word for cell in cells for word in write_text(cell.content).split(" "))
    return max((width_of(plain(word)) for word in words), default=0)
