"""Reads CSV as spreadsheets save it and people type it."""

import csv
import io
import re
from typing import NamedTuple

from qtymark.base import limits
from qtymark.base.errors import QtymarkError

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ \t]*\r?\n')
_DECIMAL_COMMA = re.compile(r"\s*[-+−]?[0-9]+(?:,[0-9]+)?\s*")
_RULE = re.compile(r":?-{3,}:?")
_SAMPLE = 50


class Record(NamedTuple):
    line: int
    cells: list[str]


class Sheet(NamedTuple):
    """`titles` are the lines above the header. All records have the same number of cells."""

    titles: list[str]
    records: list[Record]


def read_sheet(text: str, delimiter: str | None, place: str) -> Sheet:
    if declared := _SEPARATOR_LINE.match(text):
        # The line stays, empty, so that line numbers hold.
        text, delimiter = "\n" + text[declared.end() :], delimiter or declared[1]
    delimiter = DELIMITERS.get(delimiter or "", delimiter) or _detect(text, place)
    if len(delimiter) != 1:
        raise QtymarkError(
            f'option "delimiter" cannot be "{delimiter}"; it takes {", ".join(DELIMITERS)} or one character'
        )
    records = _records(text, delimiter, place)
    if not records:
        raise QtymarkError(f"{place}the table has no rows; write them under the directive, or name a :file:")
    titles = []
    if any(_filled(record) > 1 for record in records):
        while _filled(records[0]) == 1 and not _starts_data(records[1]):
            titles.append("".join(records.pop(0).cells))
    return Sheet(titles, _rectangular(records, place))


def _filled(record: Record) -> int:
    return sum(map(bool, record.cells))


def _starts_data(record: Record) -> bool:
    """A row with one cell that stands right over numbers is a header with blanks, not a title."""
    return _filled(record) > 1 and any(_DECIMAL_COMMA.fullmatch(cell.replace(".", ",")) for cell in record.cells)


def _records(text: str, delimiter: str, place: str, most: int | None = None) -> list[Record]:
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=False
    )
    records: list[Record] = []
    line, count = 1, 0
    try:
        for row in reader:
            cells = [" ".join(cell.split("\n")).strip() for cell in row]
            count += len(cells)
            if count > limits.TABLE_CELLS:
                raise QtymarkError(f"{place}the table has more than {limits.TABLE_CELLS} cells; split it")
            if any(cell and not _RULE.fullmatch(cell) for cell in cells):
                records.append(Record(line, cells))
            line = reader.line_num + 1
            if len(records) == most:
                break
    except csv.Error as error:
        raise QtymarkError(f"{place}line {line} of the data is not valid CSV: {error}") from None
    return records


def _detect(text: str, place: str) -> str:
    """The first delimiter that splits most rows. A comma comes last, as it may be a decimal marker."""
    for delimiter in DELIMITERS.values():
        records = _records(text, delimiter, place, _SAMPLE)
        split = [record for record in records if len(record.cells) > 1]
        # One heading over 1,5 and 2,25 is one column.
        is_one_column = delimiter == "," and records and len(records[0].cells) == 1
        if is_one_column and all(_DECIMAL_COMMA.fullmatch(",".join(record.cells)) for record in records[1:]):
            break
        if len(split) * 2 > len(records) or (delimiter == "," and split):
            return delimiter
    return "\t"


def _rectangular(records: list[Record], place: str) -> list[Record]:
    header = records[0].cells
    for line, cells in records:
        if any(cells[len(header) :]):
            raise QtymarkError(
                f"{place}line {line} of the data has {len(cells)} cells, but the header has {len(header)}; "
                "quote numbers that have a decimal comma, or set :delimiter:"
            )
    if len(header) * len(records) > limits.TABLE_CELLS:
        raise QtymarkError(f"{place}the table has more than {limits.TABLE_CELLS} cells; split it")
    padded = [(line, cells + [""] * (len(header) - len(cells))) for line, cells in records]
    used = [index for index in range(len(header)) if any(cells[index] for _, cells in padded)]
    return [Record(line, cells[used[0] : used[-1] + 1]) for line, cells in padded]
