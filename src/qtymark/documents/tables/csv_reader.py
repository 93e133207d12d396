"""Reads CSV as spreadsheets and instruments save it, and as people type it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from qtymark.base import limits
from qtymark.base.errors import QtymarkError

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ \t]*')
_NUMBER = re.compile(r"\s*[-+−]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?\s*")
_DECIMAL_COMMA = re.compile(r"\s*[-+−]?[0-9]+(?:,[0-9]+)?\s*")
_QUOTED_CELL = re.compile(r'(?<![^\t;|,\r\n]) *"(?:[^"]|"")*+"')
_COMMENT = re.compile(r'\s*"?#(?![0-9])')
_NAMED_COMMENT = re.compile(r'\s*"?#[^\t;|,]*[:=]')
_GROUPED_NUMBER = re.compile(r"[-+−]?[0-9]{1,3}(?: [0-9]{3})+(?:[.,][0-9 ]+)?")
_RULE = re.compile(r":?-{3,}:?")
_SAMPLE = 50
_TEXT_AFTER_QUOTE = 'has text after a closing quote; quote the whole cell, and write "" for each quote in it'


class DataError(QtymarkError):
    """A fault on one line of the data."""

    def __init__(self, place: str, line: int, problem: str) -> None:
        super().__init__(f"{place}line {line} of the data {problem}")
        self.line = line


class Record(NamedTuple):
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    """`titles` are the lines above the header. All records have the same number of cells."""

    titles: list[Record]
    records: list[Record]


def read_sheet(text: str, delimiter: str | None, place: str) -> Sheet:
    """`place` starts every message. Lines that are not data are emptied, so that line numbers hold."""
    lines = list(io.StringIO(text, newline=""))
    if lines and (declared := _SEPARATOR_LINE.fullmatch(lines[0].rstrip("\r\n"))):
        lines[0], delimiter = "\n", delimiter or declared[1]
    preamble = list(takewhile(lambda line: not line.strip() or _COMMENT.match(line), lines))
    lines[: len(preamble)] = ["\n"] * len(preamble)
    delimiter = DELIMITERS.get(delimiter or "", delimiter) or _detect(lines)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise QtymarkError(
            f'option "delimiter" cannot be "{delimiter}"; it takes {", ".join(DELIMITERS)} or one character'
        )
    if delimiter == " ":
        lines = [line.strip() + "\n" for line in lines]
    records = list(_records(lines, delimiter, place))
    if not records:
        raise QtymarkError(f"{place}the table has no rows; write them under the directive, or name a :file:")
    records = _commented_header(preamble, records, delimiter) + records
    count = _count_titles(records)
    return Sheet(records[:count], _rectangular(records[count:], place))


def _records(lines: list[str], delimiter: str, place: str) -> Iterator[Record]:
    # A quote that is open at the end takes in the extra line, like any other that runs on.
    lines = [*lines[:-1], *(line.rstrip("\r\n") + "\n" for line in lines[-1:]), "\n"]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line, count = 1, 0
    try:
        for row in reader:
            if reader.line_num > line and not _closes_its_quotes(lines[line - 1 : reader.line_num], delimiter):
                raise DataError(place, line, 'opens a quote that it does not close; close it, or write """" for one')
            if reader.line_num == line and '"' in lines[line - 1]:
                row = _with_own_quotes(row, lines[line - 1], delimiter, DataError(place, line, _TEXT_AFTER_QUOTE))
            cells = [" ".join(cell.splitlines()).strip() for cell in row]
            count += len(cells)
            _check_size(count, place)
            if any(cell and not _RULE.fullmatch(cell) for cell in cells):
                yield Record(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise DataError(place, line, f"is not valid CSV: {error}; is a quote left open?") from None


def _with_own_quotes(row: list[str], line: str, delimiter: str, error: DataError) -> list[str]:
    """The quotes of `"Big" pipe` are the author's text, which the reader would drop."""
    if _closes_its_quotes([line], delimiter):
        return row
    typed = line.split(delimiter)
    if len(typed) != len(row):
        raise error
    return [read if _QUOTED_CELL.fullmatch(cell.strip()) else cell for read, cell in zip(row, typed, strict=True)]


def _closes_its_quotes(lines: list[str], delimiter: str) -> bool:
    """True if the record follows RFC 4180, but for a space between a quote and the delimiter, which people type."""
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|\r?$)')
    try:
        next(
            csv.reader(
                [padding.sub('"', line) for line in lines], delimiter=delimiter, skipinitialspace=True, strict=True
            )
        )
    except csv.Error:
        return False
    return True


def _check_size(cells: int, place: str) -> None:
    if cells > limits.TABLE_CELLS:
        raise QtymarkError(f"{place}the table has more than {limits.TABLE_CELLS} cells; split it")


def _detect(lines: list[str]) -> str:
    """The first delimiter that splits all rows alike, or else most rows. A comma comes last, as it may be a
    decimal marker. One inside quotes never counts."""
    sample = "".join(islice((line for line in lines if line.strip()), _SAMPLE))
    rows = [row for row in _QUOTED_CELL.sub("x", sample).splitlines() if row.strip()]
    if _is_spaced(rows):
        return " "
    if not rows or ("," not in rows[0] and all(_DECIMAL_COMMA.fullmatch(row) for row in rows[1:]) and rows[1:]):
        # One heading over 1,5 and 2,25 is one column.
        return "\t"
    counts = {delimiter: [row.count(delimiter) for row in rows] for delimiter in "\t;|,"}
    alike = (delimiter for delimiter, found in counts.items() if min(found) == max(found) > 0)
    most = (delimiter for delimiter, found in counts.items() if 2 * sum(map(bool, found)) > len(rows))
    commas_may_be_markers = any(counts[";"]) and all(re.search("[0-9],[0-9]", row) for row in rows[1:])
    if commas_may_be_markers and all(counts[";"][1:]):
        return next(most, ";")
    return next(alike, None) or next(most, None) or ("," if any(counts[","]) else "\t")


def _is_spaced(rows: list[str]) -> bool:
    """True of columns of numbers with only spaces between them, unless each row could be one number in groups."""
    if len(rows) < 2 or any(re.search(r"[\t;|]|, |,.*[^-+−0-9eE, ]", row) for row in rows) or "," in rows[0]:
        return False
    cells = [row.split() for row in rows]
    is_grid = len({len(row) for row in cells}) == 1 and len(cells[0]) > 1
    has_numbers = all(sum(bool(_NUMBER.fullmatch(cell)) for cell in row) > max(1, len(row) - 2) for row in cells[1:])
    return is_grid and has_numbers and not all(_GROUPED_NUMBER.fullmatch(row.strip()) for row in rows[1:])


def _commented_header(preamble: list[str], records: list[Record], delimiter: str) -> list[Record]:
    """The last line that starts with # is the header, as in `#;Name` or `# t,U`, if it fits and no other does."""
    filled = [(number, line) for number, line in enumerate(preamble, 1) if line.strip()]
    if not filled or _NAMED_COMMENT.match(filled[-1][1]):
        return []
    number, line = filled[-1]
    cells = [cell.strip() for cell in next(csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter))]
    fits = len(cells) == len(records[0].cells) and all(cells[1:2])
    is_header = cells[0] == "#" or _has_number(records[0]) or not any(map(_has_number, records))
    return [Record(number, cells)] if fits and is_header else []


def _has_number(record: Record) -> bool:
    return any(_NUMBER.fullmatch(cell) for cell in record.cells)


def _count_titles(records: list[Record]) -> int:
    """How many rows stand above the header: lines of one cell, or an instrument's settings such as `Model,X1`."""

    def reach(record: Record) -> int:
        return max(index for index, cell in enumerate(record.cells, 1) if cell) - margin

    margin = min(next(index for index, cell in enumerate(record.cells) if cell) for record in records)
    width = max(map(reach, records))
    narrow = len(list(takewhile(lambda record: reach(record) <= (2 if width > 3 else 1), records)))
    # A blank line sets off a block of settings of any width, if a full header follows it.
    first_full = next(index for index, record in enumerate(records) if reach(record) == width)
    is_set_off = records[first_full].line > records[first_full - 1].line + 1 and not _has_number(records[first_full])
    if first_full > narrow and is_set_off and len(records[0].cells) < width + margin:
        return first_full
    if narrow == len(records):
        return 0
    # The last of them is a header with blanks if it stands right over numbers, or a group's heading over others.
    is_header = narrow and (
        _has_number(records[narrow]) or _heads_a_group(records[narrow - 1], records[narrow], margin)
    )
    return narrow - 1 if is_header else narrow


def _heads_a_group(record: Record, below: Record, margin: int) -> bool:
    return any(record.cells[margin + 1 :]) and not (record.cells[margin] and below.cells[margin])


def _rectangular(records: list[Record], place: str) -> list[Record]:
    width = len(records[0].cells)
    for line, cells in records:
        if any(cells[width:]):
            advice = "quote each cell that has the delimiter in it, such as a decimal comma, or set :delimiter:"
            raise DataError(place, line, f"has {len(cells)} cells, but the header has {width}; {advice}")
    _check_size(width * len(records), place)
    padded = [(line, cells + [""] * (width - len(cells))) for line, cells in records]
    used = [index for index in range(width) if any(cells[index] for _, cells in padded)]
    return [Record(line, cells[used[0] : used[-1] + 1]) for line, cells in padded]
