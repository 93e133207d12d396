"""Reads the cells of a column that are numbers. The column's unit is the unit of each."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from qtymark.base import limits
from qtymark.base.characters import SUPERSCRIPTS
from qtymark.base.findings import Finding
from qtymark.base.words import Words
from qtymark.documents.options import profile_for
from qtymark.documents.roles import prepare_role
from qtymark.documents.tables.headings import is_unit, parse_unit
from qtymark.documents.tables.text_cells import prose_findings, split_footnotes
from qtymark.rules.check import check_quantity
from qtymark.syntax.refs import UnitKey
from qtymark.syntax.tree import Measure, Series, Statement, Unit, Value
from qtymark.units.profile import Profile

_STARTS_NUMBER = re.compile(r"[-+−–‐‑±(<>=≤≥⩽⩾≈~/⌀Ø ]{0,4}[.,]?[0-9]")
_QUALIFIER = re.compile(r"(?i:max|maks|min|typ|nom|approx|about|ca|ok|około)\.? (?=[-+−–±]?[0-9])")
_BOLD = re.compile(r"\*\*([^*]+)\*\*")
_SPREADSHEET_ERROR = re.compile(r"#[A-ZŁŚŹŻ/0]{3,9}[!?]|#{3,}")
# Asterisks and daggers, raised letters, a note such as ¹⁾ or a), a remark in brackets, and "max".
_MARK = re.compile(
    r"(?: ?[*†‡§¶]+| ?[ᵃᵇᶜᵈᵉᶠᵍʰ]+⁾?| ?[⁰¹²³⁴-⁹]+⁾| [a-z]\)| \([^\W\d][^\d()]*\)| (?:max|maks|typ|nom)\.?)$"
)
_SIGNS_AND_DIGITS = re.compile(r"[-+−–±()<>=≤≥≈~/%eE0-9., \u00a0\u202f]+")
_LONE_MARKER = re.compile(r"(?<![0-9.,])[0-9]+([.,])[0-9]+(?![0-9.,])")
_MARKER_AFTER_GROUPS = re.compile(r"[0-9]([.,])[0-9]{3}(?!\1)([.,])[0-9]")
_MAYBE_THOUSANDS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9.,eE])")
# Digits with a letter that looks like one, or with too many markers; or a decimal number with something after it.
_MISTYPED = re.compile(r"[-+−–<>=≤≥≈ ]*(?:(?=[OolI.,]?[.,]?[0-9])[0-9OolI.,'’ ]+|[0-9]+[.,][0-9]\S*)")
# Standards bracket the sizes that they do not prefer.
_BRACKETED = re.compile(r"\(([^()]+)\)")
_DIGIT = re.compile(r"\d")
# With no unit, `007` and `05.01` are codes, and `14, 16` is a list.
_CODE = re.compile(r"0[0-9]+(?:\.[0-9]+)*|[0-9]+(?:, [0-9]+)+")
# The M3 of `5 M3` is a screw, not a cube.
_DESIGNATION = re.compile(r"\b[A-Z][0-9]")
_RELATIVE = ("%", "‰", "ppm")
# Holds the place of the unit in `114.3 ± 1 %`, in a column that has none.
_ANY_UNIT = "m"

_UNREADABLE = Words(
    '"{text}" stands among numbers but cannot be read as one; correct it, or give its column the format "text"'
)
_OTHER_UNIT = Words(
    '"{text}" is not in the unit of its column, {unit}; write it in that unit, set "convert" for the column, '
    "or keep it in a qty role"
)
_AMBIGUOUS = Words(
    'the marker in "{text}" may be a decimal marker or may group thousands; set :decimal: to point or comma'
)


class NumberCell(NamedTuple):
    """Without a `series` the cell is printed as typed: with `findings` as plain text, and else as markup.
    `doubt` is reported only if it stands among numbers, and `advice` always."""

    series: Series | None = None
    opening: str = ""
    mark: str = ""
    footnotes: str = ""
    findings: tuple[Finding, ...] = ()
    doubt: tuple[Finding, ...] = ()
    advice: tuple[Finding, ...] = ()
    is_bold: bool = False
    units: tuple[UnitKey, ...] = ()


def starts_like_number(text: str) -> bool:
    return bool(_STARTS_NUMBER.match(text))


def cell_finding(message: Words, text: str, profile: Profile, rule: str = "syntax") -> tuple[Finding, ...]:
    finding = Finding(None, 1, 1, 1, 1, rule, text, message.say(profile.language), "", None, False)
    return (finding,) if profile.is_on(rule) else ()


class Markers:
    """Settles `1,500` by the marker that is `declared`, or by the one that the other numbers have."""

    def __init__(self, declared: str | None, cells: Iterable[str]) -> None:
        self.declared = declared
        self.seen: set[str] = set()
        for cell in cells:
            bare = _parts(cell)[0].lstrip("*")
            if _SIGNS_AND_DIGITS.fullmatch(bare):
                self.seen.update(_LONE_MARKER.findall(_MAYBE_THOUSANDS.sub("0", bare)))
                self.seen.update(marker for _, marker in _MARKER_AFTER_GROUPS.findall(bare))

    def settled(self, text: str, profile: Profile) -> str | None:
        """The text with the profile's marker where it is known, or None if the other numbers cast doubt on it."""
        match = _MAYBE_THOUSANDS.search(text)
        if match is None:
            return text
        known = self.declared or (match[1] if self.seen == {match[1]} else None)
        if known is None:
            return None if self.seen else text
        marker = profile.locale.marker
        return _MAYBE_THOUSANDS.sub(lambda found: found[0].replace(found[1], marker if found[1] == known else ""), text)


def _parts(text: str) -> tuple[str, str, str]:
    """The value, its mark and its footnotes."""
    if len(text) > limits.ROLE_LENGTH:
        return text, "", ""
    rest, footnotes = split_footnotes(text)
    mark = _MARK.search(rest)
    return (rest[: mark.start()], mark[0], footnotes) if mark else (rest, "", footnotes)


class NumberReader:
    """`unit` is the source of the column's unit, or "". `intervals` says that it holds differences of temperature."""

    def __init__(self, unit: str, profile: Profile, markers: Markers, *, intervals: bool = False) -> None:
        self.unit = unit
        self.intervals = intervals
        self.profile = profile
        self.markers = markers
        self.converts = bool(unit and profile.options["convert"])
        self.printed_unit = _identity(parse_unit(profile.options["convert"] if self.converts else unit, profile))

    def read(self, text: str) -> NumberCell:
        bold = _BOLD.fullmatch(text)
        cell = self._read(bold[1] if bold else text)
        if cell.series is None and not cell.findings and not cell.doubt:
            return NumberCell(advice=prose_findings(text, "cell", self.profile))
        return cell._replace(is_bold=bool(bold))

    def _read(self, text: str) -> NumberCell:
        bare, mark, footnotes = _parts(text)
        opening = ""
        if qualifier := _QUALIFIER.match(bare):
            opening, bare = qualifier[0], bare[qualifier.end() :]
        if _SPREADSHEET_ERROR.fullmatch(bare):
            return self._doubted(text)
        if not self.unit and _CODE.fullmatch(bare):
            return NumberCell()
        if not starts_like_number(bare):
            # "about 5" would keep its old unit under a heading that has changed.
            is_left_behind = self.converts and _DIGIT.search(bare) and "`" not in bare
            looks_like_number = bare[:1].isnumeric() and bare[:1] not in SUPERSCRIPTS and self.unit
            return (
                self._doubted(text)
                if is_left_behind or looks_like_number or _MISTYPED.fullmatch(bare)
                else NumberCell()
            )
        if bracketed := _BRACKETED.fullmatch(bare):
            opening, bare, mark = "(", bracketed[1], f"){mark}"
        if self.unit and is_unit(mark.strip(), self.profile):
            return self._doubted(text)
        source = self.markers.settled(bare, self.profile)
        typed = check_quantity(source or bare, "qty", self.profile).parsed
        series = _only_series(typed)
        if series is None or (not self.unit and _may_be_label(bare, series)):
            # A fraction such as 3/4 is a number, and needs no typesetting.
            is_sound = typed is not None and series is None and not self.converts
            return self._doubted(text) if not is_sound and (self.unit or _MISTYPED.fullmatch(bare)) else NumberCell()
        if source is None:
            return NumberCell(findings=self._ambiguous(text))
        cell = self._computed(text, source, series)
        return cell._replace(opening=opening, mark=mark, footnotes=footnotes)

    def _ambiguous(self, text: str) -> tuple[Finding, ...]:
        return cell_finding(_AMBIGUOUS.fill(text=text), text, self.profile, "ambiguous-number")

    def _doubted(self, text: str) -> NumberCell:
        findings = cell_finding(_UNREADABLE.fill(text=text), text, self.profile)
        return NumberCell(findings=findings) if self.unit else NumberCell(doubt=findings)

    def _computed(self, text: str, source: str, typed: Series) -> NumberCell:
        reader = self.profile
        relative = [value for value in typed.values if _has_relative_tolerance(value) and not value.parts[0].unit]
        own_units = {_identity(m.unit) for value in typed.values for m in _absolute_measures(value) if m.unit}
        # In `5 ± 1 mm` under L/m, the 5 has two readings.
        is_torn = any(value.tolerance and not value.parts[0].unit for value in typed.values)
        if relative:
            lent = self.unit if self.printed_unit else _ANY_UNIT
            for number in reversed([value.parts[0].number for value in relative]):
                source = f"{source[: number.end]} {lent}{source[number.end :]}"
            reader = reader if self.converts else without_conversion(reader)
        elif self.converts and not own_units:
            source = f"{source} {self.unit}"
        lead = "ΔT = " if self.intervals else ""
        prepared = prepare_role(lead + source, "qty", reader, alone=self.converts)
        series = _only_series(prepared.statement and Statement(prepared.statement.terms[bool(lead) :]))
        if series is None:
            return self._refused(text, prepared.findings)
        typed_unit = _identity(parse_unit(self.unit, reader))
        if self.unit and own_units - {typed_unit} and (is_torn or not self.converts):
            message = _OTHER_UNIT.fill(text=text, unit=self.unit)
            return NumberCell(findings=cell_finding(message, text, self.profile))
        if self.converts:
            series = _without_unit(series, self.printed_unit)
        elif relative:
            series = series._replace(values=tuple(map(_without_lent_unit, series.values, typed.values)))
        if self.unit or not own_units:
            return NumberCell(series)
        # The heading has no unit to be checked and indexed, so each cell's is.
        units = tuple(ref.key for measure in series.measures if measure.unit for ref in measure.unit.refs())
        return NumberCell(series, advice=prepared.findings, units=units)

    def _refused(self, text: str, findings: tuple[Finding, ...]) -> NumberCell:
        if any(finding.rule == "ambiguous-number" for finding in findings):
            return NumberCell(findings=self._ambiguous(text))
        mismatches = tuple(f._replace(text=text) for f in findings if f.rule == "dimension-mismatch")
        if mismatches and self.converts:
            return NumberCell(findings=mismatches)
        return self._doubted(text) if self.unit or _MISTYPED.fullmatch(text) else NumberCell()


def without_conversion(profile: Profile) -> Profile:
    return profile_for({name: value for name, value in profile.given.items() if name != "convert"})


def _only_series(statement: Statement | None) -> Series | None:
    term = statement.terms[0] if statement and len(statement.terms) == 1 else None
    return term if isinstance(term, Series) else None


def _may_be_label(text: str, series: Series) -> bool:
    """True of `2a`, `2 feet`, `1-2` and `1, 2`, which only a unit in the heading would show to be values."""
    if units := [measure.unit for measure in series.measures if measure.unit]:
        if _DESIGNATION.search(text) or any(unit.named for unit in units):
            return True
        return " " not in text and not text.endswith("%") and ".." not in text
    return series.kind != "single" and ".." not in text


def _has_relative_tolerance(value: Value) -> bool:
    units = [measure.unit.sole for measure in value.tolerance if measure.unit]
    return bool(units) and all(ref and ref.symbol in _RELATIVE for ref in units)


def _absolute_measures(value: Value) -> Iterable[Measure]:
    return value.parts if _has_relative_tolerance(value) else value.measures


def _identity(unit: Unit | None) -> object:
    """Equal for one unit however it is typed, and None for none."""
    powers = unit.powers() if unit else []
    return frozenset((factor.ref.key if factor.ref else factor.base, factor.exponent) for factor in powers) or None


def _without_lent_unit(value: Value, typed: Value) -> Value:
    return value if typed.parts[0].unit else value._replace(parts=(value.parts[0]._replace(unit=None),))


def _without_unit(series: Series, identity: object) -> Series:
    """Any other unit stays: a tolerance in per cent, or a prefix that `notation` chose."""

    def bare(measures: tuple[Measure, ...]) -> tuple[Measure, ...]:
        return tuple(m._replace(unit=None) if _identity(m.unit) == identity else m for m in measures)

    return series._replace(
        values=tuple(v._replace(parts=bare(v.parts), tolerance=bare(v.tolerance)) for v in series.values)
    )
