"""The author's data as a table: headings, words for the host to parse, and numbers typeset and aligned."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from qtymark.base.errors import QtymarkError
from qtymark.base.findings import Finding
from qtymark.base.options import split_pairs
from qtymark.base.words import Words
from qtymark.documents.options import checked_options, profile_for
from qtymark.documents.roles import prepare_role
from qtymark.documents.tables.csv_reader import Record, Sheet
from qtymark.documents.tables.header import count_heading_rows, is_row_of_units, merged_rows
from qtymark.documents.tables.headings import LONGEST_HEADING, Heading, read_heading, read_unit_cell
from qtymark.documents.tables.number_cells import (
    Markers,
    NumberCell,
    NumberReader,
    cell_finding,
    starts_like_number,
    without_conversion,
)
from qtymark.documents.tables.temperatures import may_be_difference, names_difference, shifts_zero
from qtymark.documents.tables.text_cells import in_bold, prose_findings, render_markup
from qtymark.syntax.refs import UnitKey
from qtymark.syntax.tree import Statement
from qtymark.typeset.alignment import aligned, slots_of
from qtymark.typeset.grid import Cell, Column, Table, fitted
from qtymark.typeset.runs import Runs, plain
from qtymark.typeset.statements import typeset
from qtymark.units.profile import Profile

_MARKERS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_COLUMN_OPTIONS = re.compile(r"(.*?) *\[(\s*[\w-]+\s*=[^\[\]]*)\]")
_YEAR = re.compile(r"(?:1[5-9]|2[01])[0-9]{2}")
# The format of a column whose cells are never read as numbers.
_TEXT = "text"
_WIDEST_COLUMN = 43
# Beside these, "(min)" is no unit of time.
_OTHER_LIMIT = re.compile(r"(?i)[(\[](?:max|maks|typ)\.?[)\]]")

_CANNOT_CONVERT = Words(
    'column {number} cannot be converted to "{target}"; its heading needs a unit of that kind, as in "p/kPa"'
)
_MAY_BE_DIFFERENCE = Words(
    'column {number} may hold temperatures or their differences, which convert to "{target}" in different ways; '
    'put the symbol "T" or "ΔT" in its heading'
)


class RowFinding(NamedTuple):
    """`line` counts in the data."""

    line: int
    finding: Finding


class Layout(NamedTuple):
    """What the directive's options say of the data."""

    formats: list[str]
    marker: str | None
    heading_rows: int | None

    @classmethod
    def from_options(cls, options: Mapping[str, str]) -> "Layout":
        decimal, rows = options.get("decimal"), options.get("header-rows")
        if decimal and decimal not in _MARKERS:
            raise QtymarkError(f'option "decimal" cannot be "{decimal}"; it takes point, comma')
        if rows is not None and not re.fullmatch("[0-9]", rows):
            raise QtymarkError(f'option "header-rows" cannot be "{rows}"; it takes 0 to 9')
        formats = [part.strip() for part in options["format"].split(";")] if "format" in options else []
        return cls(formats, _MARKERS.get(decimal or ""), None if rows is None else int(rows))


class _Column(NamedTuple):
    column: Column
    heading_texts: list[str]
    headings: list[Runs]
    cells: list[Cell]


class DataTable:
    """Makes `table`, with its `findings` and the `units` that it uses. `folder` is the page's."""

    def __init__(self, sheet: Sheet, profile: Profile, layout: Layout, folder: str = "") -> None:
        self.profile = profile
        self.folder = folder
        self.findings: list[RowFinding] = []
        self.units: list[UnitKey] = []
        records = sheet.records
        width = len(records[0].cells)
        if len(layout.formats) > width:
            raise QtymarkError(f'option "format" has {len(layout.formats)} parts, but the table has {width} columns')
        count = count_heading_rows(records, profile) if layout.heading_rows is None else layout.heading_rows
        self.head, self.body = records[:count], records[count:]
        self.has_row_of_units = bool(self.head) and is_row_of_units(self.head, len(self.head) - 1, profile)
        self.markers = Markers(layout.marker, (cell for record in self.body for cell in record.cells))
        formats = layout.formats + [""] * (width - len(layout.formats))
        self.table = self._assembled([self._column(index, own) for index, own in enumerate(formats)], sheet.titles)

    def _assembled(self, columns: list[_Column], titles: list[Record]) -> Table:
        texts = [list(row) for row in zip(*(column.heading_texts for column in columns), strict=True)]
        contents = [list(row) for row in zip(*(column.headings for column in columns), strict=True)]
        head = merged_rows(texts, contents, groups=len(texts) - 1 - self.has_row_of_units) if texts else ()
        body = tuple(zip(*(column.cells for column in columns), strict=True))
        # Lines of one cell make the caption, and an instrument's settings go under the table.
        lines = [(title.line, list(filter(None, title.cells))) for title in titles]
        caption = " ".join(cells[0] for _, cells in lines if len(cells) == 1)
        notes = tuple(plain(f"{cells[0].rstrip(':')}: {', '.join(cells[1:])}") for _, cells in lines if len(cells) > 1)
        columns_only = tuple(map(fitted, (column.column for column in columns), zip(*head, *body, strict=True)))
        return Table(
            columns_only, head, body, self._words(caption, lines[0][0]) if lines else (), notes, ("qty-table",)
        )

    def _column(self, index: int, own: str) -> _Column:
        texts = [record.cells[index] for record in self.head]
        pairs = [] if own == _TEXT else [own]
        for row, text in enumerate(texts):
            if len(text) < LONGEST_HEADING and (match := _COLUMN_OPTIONS.fullmatch(text)):
                texts[row] = match[1]
                pairs.append(match[2])
        given = ",".join(filter(None, pairs))
        options = checked_options(split_pairs(given) if given else {}, "role", f"column {index + 1}")
        profile = profile_for(self.profile.given, options)
        unit, level = self._unit_of(index, texts, profile)
        cells = [record.cells[index] for record in self.body]
        if unit and profile.options["convert"] and (own == _TEXT or level is None or not _fits(unit, profile)):
            # Set for the whole table, a conversion applies only to the columns that it fits.
            if "convert" in options:
                self._refuse_conversion(index, profile)
            profile = without_conversion(profile)
        title = " ".join(texts)
        is_shifted = shifts_zero(unit, profile)
        if is_shifted and may_be_difference(title):
            self._refuse_conversion(index, profile, _MAY_BE_DIFFERENCE)
            profile, is_shifted = without_conversion(profile), False
        if not unit and all(_YEAR.fullmatch(cell.rstrip("*†")) for cell in cells if starts_like_number(cell)):
            profile = profile_for(profile.given, {"grouping": False})
        headings = [
            self._heading(texts, row, profile if row == level else without_conversion(profile))
            for row in range(len(texts))
        ]
        reader = NumberReader(unit, profile, self.markers, intervals=is_shifted and names_difference(title))
        numbers = [NumberCell() if own == _TEXT else reader.read(cell) for cell in cells]
        has_bare_number = any(number.series and not number.series.measures[0].unit for number in numbers)
        if "convert" in options and not unit and has_bare_number:
            self._refuse_conversion(index, profile)
        # A footnote's number is the host's, so its width is not known, and centring would shift the value.
        is_centred = any(number.series for number in numbers) and not any(number.footnotes for number in numbers)
        contents = self._contents(cells, numbers, profile, centred=is_centred)
        column = Column(_WIDEST_COLUMN, "center" if is_centred else "left")
        return _Column(column, texts, headings, list(map(Cell, contents)))

    def _unit_of(self, index: int, texts: list[str], profile: Profile) -> tuple[str, int | None]:
        """The column's unit, and the row of the heading that gives it to this column alone."""
        for level in reversed(range(len(texts))):
            row = self.head[level].cells
            is_group = level < len(texts) - 1 - self.has_row_of_units and bool(texts[level + 1])
            text = next(filter(None, [texts[level], *reversed(row[:index])]), "") if is_group else texts[level]
            unit = self._read_heading(text, level, without_conversion(profile)).unit
            if unit and not (unit == "min" and any(map(_OTHER_LIMIT.search, row))):
                return unit, None if is_group else level
        return "", None

    def _read_heading(self, text: str, level: int, profile: Profile) -> Heading:
        is_unit = self.has_row_of_units and level == len(self.head) - 1
        return read_unit_cell(text, profile) if is_unit else read_heading(text, profile)

    def _heading(self, texts: list[str], level: int, profile: Profile) -> Runs:
        heading, line = self._read_heading(texts[level], level, profile), self.head[level].line
        self.units += heading.units
        self._report(line, heading.findings or prose_findings(heading.before, "column-heading", profile))
        return (*self._words(heading.before, line), *heading.typeset, *self._words(heading.after, line))

    def _refuse_conversion(self, index: int, profile: Profile, reason: Words = _CANNOT_CONVERT) -> None:
        target = profile.options["convert"]
        line = (self.head or self.body)[0].line
        self._report(line, cell_finding(reason.fill(number=index + 1, target=target), target, profile))

    def _contents(self, cells: list[str], numbers: list[NumberCell], profile: Profile, *, centred: bool) -> list[Runs]:
        is_among_numbers = 3 * sum(bool(number.series) for number in numbers) >= sum(map(bool, cells))
        slots = [number.series and slots_of(number.series, profile, number.opening, number.mark) for number in numbers]
        in_line = iter(aligned([cut for cut in slots if cut], centred=centred))
        contents: list[Runs] = []
        for record, text, number, cut in zip(self.body, cells, numbers, slots, strict=True):
            self._report(record.line, number.findings + number.advice + (number.doubt if is_among_numbers else ()))
            self.units += number.units
            if number.series is None:
                contents.append(plain(text) if number.findings else self._words(text, record.line))
                continue
            if cut:
                value: Runs = (next(in_line),)
            else:
                value = (*plain(number.opening), *typeset(Statement((number.series,)), profile), *plain(number.mark))
            contents.append(
                (*(in_bold(value) if number.is_bold else value), *self._words(number.footnotes, record.line))
            )
        return contents

    def _words(self, text: str, line: int) -> Runs:
        words = render_markup(text, self.profile, self.folder)
        self.units += [ref.key for ref in words.units]
        self._report(line, words.findings)
        return words.runs

    def _report(self, line: int, findings: Iterable[Finding]) -> None:
        self.findings += [RowFinding(line, finding) for finding in findings]


def _fits(unit: str, profile: Profile) -> bool:
    return prepare_role(f"1 {unit}", "qty", profile, alone=True).statement is not None
