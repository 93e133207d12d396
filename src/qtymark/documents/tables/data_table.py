"""The author's data, typeset and aligned on the decimal marker, on ± and on ×."""

import re
from typing import NamedTuple

from qtymark.base.errors import QtymarkError
from qtymark.base.findings import Finding
from qtymark.base.options import split_pairs
from qtymark.documents.options import checked_options, profile_for
from qtymark.documents.roles import prepare_role
from qtymark.documents.tables.csv_reader import Sheet
from qtymark.documents.tables.headings import Heading, read_heading
from qtymark.documents.tables.text_cells import render_markup
from qtymark.rules.check import check_quantity
from qtymark.syntax.refs import UnitKey
from qtymark.syntax.tree import Measure, Series, Statement, Value
from qtymark.typeset.grid import Cell, Column, Table
from qtymark.typeset.numbers import fraction_text, integer_text, number_runs, power_runs
from qtymark.typeset.runs import Run, Runs, Style, plain
from qtymark.typeset.statements import typeset
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile

MARKERS = {"point": ".", "comma": ",", ".": ".", ",": ","}

_COLUMN_OPTIONS = re.compile(r"(.*?) *\[(\s*[\w-]+\s*=[^\[\]]*)\]")
_STARTS_NUMBER = re.compile(r"[-+−–±(<>≤≥≈ ]{0,3}[.,]?[0-9]")
_PLAIN_NUMBER = re.compile(r"[-+−–]?[0-9 \u00a0\u202f]*([.,])([0-9]+)(?:[eE][-+]?[0-9]+)?")
_MAYBE_THOUSANDS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9.,eE])")
_CODE = re.compile(r"0[0-9]+")
_YEAR = re.compile(r"(?:1[5-9]|2[01])[0-9]{2}")
# The slots of a number: integer part, fraction, ±, the same two of the uncertainty, and the power of ten.
_SIDES: tuple[Style, ...] = ("pad-left", "pad-right", "pad-right", "pad-left", "pad-right", "pad-right")


class RowFinding(NamedTuple):
    """`line` counts in the data."""

    line: int
    finding: Finding


class _Number(NamedTuple):
    slots: tuple[Runs, ...]
    speech: str


class DataTable:
    def __init__(self, sheet: Sheet, profile: Profile, formats: list[str], decimal: str | None) -> None:
        self.sheet = sheet
        self.profile = profile
        self.findings: list[RowFinding] = []
        self.units: list[UnitKey] = []
        records = sheet.records
        has_header = any(cell and not _STARTS_NUMBER.match(cell) for cell in records[0].cells)
        self.header = records[0] if has_header else None
        self.body = records[has_header:]
        width = len(records[0].cells)
        if len(formats) > width:
            raise QtymarkError(f'option "format" has {len(formats)} parts, but the table has {width} columns')
        self.formats = formats + [""] * (width - len(formats))
        if decimal and decimal not in MARKERS:
            raise QtymarkError(f'option "decimal" cannot be "{decimal}"; it takes point, comma')
        self.declared = MARKERS.get(decimal or "")
        self.seen_markers = {
            match[1]
            for record in self.body
            for cell in record.cells
            if (match := _PLAIN_NUMBER.fullmatch(cell)) and not _MAYBE_THOUSANDS.search(cell)
        }

    def table(self) -> Table:
        headings, columns, cells = zip(*map(self._column, range(len(self.formats))), strict=True)
        head = (tuple(Cell(heading.runs) for heading in headings),) if self.header else ()
        return Table(
            columns,
            head,
            tuple(zip(*cells, strict=True)),
            plain(" ".join(self.sheet.titles)),
            (),
            ("qty-table",),
        )

    def _column(self, index: int) -> tuple[Heading, Column, list[Cell]]:
        text, own = self.header.cells[index] if self.header else "", self.formats[index]
        if len(text) < 500 and (match := _COLUMN_OPTIONS.fullmatch(text)):
            text, own = match[1], f"{own},{match[2]}" if own else match[2]
        profile = profile_for(
            self.profile.given,
            checked_options(split_pairs(own) if own else {}, "role", f"column {index + 1}"),
        )
        heading = read_heading(text, profile)
        self.units += heading.units
        self.findings += [RowFinding(self.header.line, finding) for finding in heading.findings if self.header]
        if not heading.unit and all(_YEAR.fullmatch(record.cells[index]) for record in self.body):
            profile = profile_for(profile.given, {"grouping": False})
        values = [self._value(record.cells[index], record.line, heading.unit, profile) for record in self.body]
        numbers = [value for value in values if isinstance(value, _Number)]
        widest = [
            max(slot, key=lambda runs: len(write_text(runs))) for slot in zip(*(n.slots for n in numbers), strict=True)
        ]
        cells = [Cell(_aligned(value, widest) if isinstance(value, _Number) else value) for value in values]
        width = max(len(write_text(runs)) for runs in (heading.runs, *(cell.content for cell in cells)))
        return heading, Column(min(width, 40) + 3, "center" if numbers else "left"), cells

    def _value(self, text: str, line: int, unit: str, profile: Profile) -> _Number | Runs:
        if not _STARTS_NUMBER.match(text) or (not unit and _CODE.fullmatch(text)):
            words = render_markup(text, self.profile)
            self.findings += [RowFinding(line, finding) for finding in words.findings]
            self.units += [ref.key for ref in words.units]
            return words.runs
        source, reader = self._unambiguous(text, profile)
        converts = bool(unit and profile.options["convert"])
        typed = check_quantity(source, "qty", reader).parsed
        has_unit = typed is not None and bool(typed.units())
        prepared = prepare_role(
            f"{source} {unit}" if converts and not has_unit else source, "qty", reader, alone=converts
        )
        statement = prepared.statement
        # Text passes through in silence, but not under a heading whose unit has changed.
        problems = [f for f in prepared.findings if f.rule == "ambiguous-number" or (converts and statement is None)]
        self.findings += [RowFinding(line, finding._replace(text=text)) for finding in problems]
        series = statement.terms[0] if statement and len(statement.terms) == 1 else None
        if statement is None or not isinstance(series, Series):
            return plain(text)
        if converts:
            series = series._replace(values=tuple(map(_without_units, series.values)))
        if series.kind == "single" and not any(measure.unit for measure in series.measures):
            return _slots(series, profile)
        # "2a" and "1-2" may be labels.
        is_quantity = converts or ".." in text or (has_unit and (" " in text or text.endswith("%")))
        return typeset(Statement((series,)), profile) if is_quantity else plain(text)

    def _unambiguous(self, text: str, profile: Profile) -> tuple[str, Profile]:
        """Settle `1,500` by the :decimal: option, or by the marker that the other numbers have."""
        match = _MAYBE_THOUSANDS.search(text)
        if match is None:
            return text, profile
        marker = profile.locale.marker
        if self.declared:
            return _MAYBE_THOUSANDS.sub(
                lambda m: m[0].replace(m[1], marker if m[1] == self.declared else ""), text
            ), profile
        if self.seen_markers == {match[1]}:
            return _MAYBE_THOUSANDS.sub(lambda m: m[0].replace(match[1], marker), text), profile
        if self.seen_markers - {match[1]} and match[1] == marker:
            # The file's marker is the other one, so this may group thousands after all.
            return text, profile_for(profile.given, {"locale": "en" if marker == "," else "pl"})
        return text, profile


def _without_units(value: Value) -> Value:
    """A tolerance in per cent keeps its sign."""
    unit = value.parts[0].unit
    tolerance = tuple(Measure(measure.number) if measure.unit == unit else measure for measure in value.tolerance)
    return value._replace(parts=(Measure(value.parts[0].number),), tolerance=tolerance)


def _slots(series: Series, profile: Profile) -> _Number:
    def upright(text: str) -> Runs:
        return (Run("upright", text),) if text else ()

    value = series.values[0]
    number = value.parts[0].number
    spread = value.tolerance[0].number if len(value.tolerance) == 1 else None
    printed = typeset(Statement((series,)), profile)[0]
    speech = printed.text
    lead = series.comparator + profile.space if series.comparator else ""
    if len(value.tolerance) > 1 or not number.integer or (spread and spread.power != number.power):
        whole = printed.parts[0] if value.tolerance else (*upright(lead), *number_runs(number, profile))
        return _Number((whole, (), (), (), (), ()), speech)
    bracket = spread is not None and number.power is not None
    return _Number(
        (
            upright(lead + "(" * bracket + integer_text(number, profile)),
            upright(fraction_text(number, profile)),
            upright(f"{profile.space}±{profile.space}" if spread else ""),
            upright(integer_text(spread, profile) if spread else ""),
            upright(fraction_text(spread, profile) + ")" * bracket if spread else ""),
            () if number.power is None else power_runs(number.power, profile),
        ),
        speech,
    )


def _aligned(number: _Number, widest: list[Runs]) -> Runs:
    slots = zip(_SIDES, number.slots, widest, strict=True)
    return (
        Run(
            "value",
            number.speech,
            (tuple(Run(side, "", (runs, room)) for side, runs, room in slots if room),),
        ),
    )
