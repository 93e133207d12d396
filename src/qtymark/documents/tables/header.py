"""Which rows of the author's data are headings, and which of their cells merge."""

import re
from itertools import pairwise

from qtymark.documents.tables.csv_reader import Record
from qtymark.documents.tables.headings import is_unit, read_heading
from qtymark.documents.tables.number_cells import starts_like_number
from qtymark.typeset.grid import Cell, Row
from qtymark.typeset.runs import Runs
from qtymark.units.profile import Profile

_MOST_ROWS = 3
_LETTER_OVER_UNIT = re.compile(r"(\w)/.+")
_USUAL_NUMERATORS = frozenset("mgWJNVALK1")
# What a row of units has where a column has none.
_NO_UNIT = re.compile(r"[\[(]?[-–—]?[\])]?|(?i:units?|jednostk[ai])")
# What data has in place of a number.
_NO_VALUE = re.compile(r"[-–—?*.…]*|(?i:n[./]? ?[ad]\.?|nan|null|none|tb[dc]|b\.? ?d\.?|brak)")


def count_heading_rows(records: list[Record], profile: Profile) -> int:
    """A row under the first is a heading only if it has words wherever numbers follow, and shows why."""
    # An empty corner over a column of labels makes a header of numbers, such as sizes or years.
    corner, *labels = (record.cells[0] for record in records)
    has_corner = not corner and bool(labels) and all(labels)
    if not has_corner and all(not cell or starts_like_number(cell) for cell in records[0].cells):
        return 0
    count = 1
    while count < min(_MOST_ROWS, len(records) - 1) and _continues_header(records, count, profile):
        count += 1
    return count


def _continues_header(records: list[Record], index: int, profile: Profile) -> bool:
    above, cells = records[index - 1].cells, records[index].cells
    numeric = _numeric_columns(records[index + 1 :])
    over_numbers = [cells[column] for column in numeric]
    if any(map(starts_like_number, over_numbers)) and not is_row_of_units(records, index, profile):
        return False
    if all(_NO_VALUE.fullmatch(cell) for cell in over_numbers):
        return False
    if any(above[left] in (above[right], "") or not above[right] for left, right in pairwise(numeric)):
        # A heading stands over several columns.
        return True
    if any(read_heading(above[column], profile).unit for column in numeric):
        return False
    has_no_label = all(_NO_UNIT.fullmatch(cell) for column, cell in enumerate(cells) if column not in numeric)
    is_complete = len(over_numbers) > 1 and not any(_NO_VALUE.fullmatch(cell) for cell in over_numbers)
    names_units = is_row_of_units(records, index, profile) or any(read_heading(c, profile).unit for c in over_numbers)
    return has_no_label and (is_complete or names_units)


def _numeric_columns(rows: list[Record]) -> list[int]:
    columns = enumerate(zip(*(row.cells for row in rows), strict=True))
    return [index for index, cells in columns if any(map(starts_like_number, cells))]


def is_row_of_units(records: list[Record], index: int, profile: Profile) -> bool:
    units = [cell for cell in records[index].cells if not _NO_UNIT.fullmatch(cell)]
    if index == 0 or not all(is_unit(cell, profile) for cell in units):
        return False
    # D/mm could be the debye per millimetre, so a row of such cells alone holds units only if they are usual ones.
    letters = [quotient[1] for cell in units if (quotient := _LETTER_OVER_UNIT.fullmatch(cell))]
    return len(letters) < len(units) or (bool(units) and _USUAL_NUMERATORS.issuperset(letters))


def merged_rows(texts: list[list[str]], contents: list[list[Runs]], *, groups: int) -> tuple[Row, ...]:
    """In the first `groups` rows a heading spreads over blanks and repeats on its right, if they have headings below.
    Any heading spreads over the blanks under it."""
    rows: list[list[Cell | None]] = [[Cell(runs) for runs in row] for row in contents]
    height, width = len(texts), len(texts[0])
    for top, row in enumerate(rows):
        for left, cell in enumerate(row):
            text = texts[top][left]
            if cell is None or not text:
                continue
            across = down = 1
            while top < groups and texts[top + 1][left] and left + across < width and row[left + across]:
                if texts[top][left + across] not in ("", text) or not texts[top + 1][left + across]:
                    break
                row[left + across] = None
                across += 1
            while top + down < height and not texts[top + down][left]:
                rows[top + down][left] = None
                down += 1
            row[left] = Cell(cell.content, down, across)
    return tuple(map(tuple, rows))
