"""Reads CSV as spreadsheets and instruments save it, and as people type it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from qtymark.base import limits
from qtymark.base.errors import QtymarkError

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ \t]*')
_NUMBER = re.compile(r"\s*[-+−]?[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?\s*")
_DECIMAL_COMMA = re.compile(r"\s*[-+−]?[0-9]+(?:,[0-9]+)?\s*")
_QUOTED_CELL = re.compile(r'(?<![^\t;|,\r\n]) *"(?:[^"]|"")*+"')
_COMMENT = re.compile(r'\s*"?#(?![0-9])')
_NAMED_COMMENT = re.compile(r'\s*"?#[^\t;|,]*[:=]')
_RULE = re.compile(r":?-{3,}:?")
_SAMPLE = 50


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
            cells = [" ".join(cell.splitlines()).strip() for cell in row]
            count += len(cells)
            _check_size(count, place)
            if any(cell and not _RULE.fullmatch(cell) for cell in cells):
                yield Record(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise DataError(place, line, f"is not valid CSV: {error}; is a quote left open?") from None


def _closes_its_quotes(lines: list[str], delimiter: str) -> bool:
    """Only a record of several lines is held to RFC 4180. People type a space between a quote and the delimiter."""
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
    if not rows or ("," not in rows[0] and all(_DECIMAL_COMMA.fullmatch(row) for row in rows[1:]) and rows[1:]):
        # One heading over 1,5 and 2,25 is one column.
        return "\t"
    counts = {delimiter: [row.count(delimiter) for row in rows] for delimiter in DELIMITERS.values()}
    alike = (delimiter for delimiter, found in counts.items() if min(found) == max(found) > 0)
    most = (delimiter for delimiter, found in counts.items() if 2 * sum(map(bool, found)) > len(rows))
    commas_may_be_markers = any(counts[";"]) and all(re.search("[0-9],[0-9]", row) for row in rows[1:])
    if commas_may_be_markers and all(counts[";"][1:]):
        return next(most, ";")
    return next(alike, None) or next(most, None) or ("," if any(counts[","]) else "\t")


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
            advice = "quote numbers that have a decimal comma, or set :delimiter:"
            raise DataError(place, line, f"has {len(cells)} cells, but the header has {width}; {advice}")
    _check_size(width * len(records), place)
    padded = [(line, cells + [""] * (width - len(cells))) for line, cells in records]
    used = [index for index in range(width) if any(cells[index] for _, cells in padded)]
    return [Record(line, cells[used[0] : used[-1] + 1]) for line, cells in padded]
