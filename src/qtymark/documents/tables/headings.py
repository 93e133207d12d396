"""Column headings of the author's data: `p/kPa`, as in section 5.4.1 of the SI Brochure."""

import re
from typing import NamedTuple

from qtymark.base.findings import Finding
from qtymark.documents.roles import role_findings
from qtymark.documents.tables.text_cells import split_footnotes
from qtymark.rules.check import check_quantity
from qtymark.syntax.cursor import Cursor
from qtymark.syntax.refs import UnitKey
from qtymark.syntax.symbols import parse_symbol
from qtymark.syntax.tree import Symbol, Unit
from qtymark.typeset.runs import Run, Runs, plain
from qtymark.typeset.statements import typeset
from qtymark.typeset.units import symbol_runs, unit_runs
from qtymark.units.profile import Profile

LONGEST_HEADING = 500
_QUOTIENTS = (re.compile(r"(.*?\S) ?\[([^\[\]=]+)\]"), re.compile(r"([^/]*[^/\s]) ?/ ?([^`]+)"))
_ASIDE = re.compile(r"(.*\S \()((?:[^()]|\([^()]*\))+)(\))")
_AFTER_WORDS = re.compile(r"(.*\w(?:,| in| w) )([^\s,]+)()")
# A whole unit where a symbol over a unit could stand: nobody means a mass in seconds by "Speed m/s".
_AREA_OR_VOLUME = r"[kcdm]?m(?:\^?[23]|[²³])|[dm]?[lL]"
_SIZE = f"{_AREA_OR_VOLUME}|[kcm]?m"
_FAMILIAR_QUOTIENTS = (
    rf"(?:{_SIZE}|[kmμµ]?g|k?J|rad|[kMG]?(?:B|bit)|K|°C)/(?:s|min|h|d)",
    r"m/s(?:\^?2|²)",
    rf"(?:[kmμµ]g|m?mol|k?N|kW|[kM]J)/(?:{_SIZE})",
    rf"[gWJ]/(?:{_AREA_OR_VOLUME})",
    r"(?:[kM]?J|[mμµ]?g|k?Wh)/(?:kg|mol)",
)
_WHOLE_UNIT = re.compile(rf"(.*\s|)({'|'.join(_FAMILIAR_QUOTIENTS)})")
_NOTE_MARK = re.compile(r".*\w\w ?\[[0-9a-c]\]")
_NOT_QUOTIENTS = ("N/A", "I/O", "A/D", "D/A", "A/C", "R/W", "S/N", "Y/N", "T/N", "T/F", "M/F")
# These mean that the heading was never about a unit, as in "yes/no".
_NOT_A_UNIT = ("syntax", "unknown-unit", "lone-prefix", "mixed-name", "missing-product")


class Heading(NamedTuple):
    """`typeset` stands between two pieces of the author's markup. `unit` is the source of the column's unit,
    if the heading has one that can be read."""

    before: str
    typeset: Runs = ()
    after: str = ""
    unit: str = ""
    findings: tuple[Finding, ...] = ()
    units: tuple[UnitKey, ...] = ()


def read_heading(text: str, profile: Profile) -> Heading:
    """With the option `convert`, the heading shows the unit that the column is converted to."""
    if len(text) > LONGEST_HEADING or text in _NOT_QUOTIENTS or _NOTE_MARK.fullmatch(text):
        return Heading(text)
    bare, footnotes = split_footnotes(text)
    heading = _read(bare, profile)
    return heading._replace(after=heading.after + footnotes) if heading.typeset else heading._replace(before=text)


def _read(text: str, profile: Profile) -> Heading:
    asides = filter(None, (form.fullmatch(text) for form in (_ASIDE, _AFTER_WORDS)))
    if aside := next((found for found in asides if "/" not in found[1] and is_unit(found[2], profile)), None):
        # "Size (S)" need not mean siemens, so the author's spelling stays unless the column is converted.
        target = parse_unit(profile.options["convert"] or "", profile)
        shown = _value(unit_runs(target, profile)) if target else ()
        return Heading(aside[1], shown, aside[3], aside[2]) if shown else Heading(text, unit=aside[2])
    if (whole := _WHOLE_UNIT.fullmatch(text)) and "/" not in whole[1] and is_unit(whole[2], profile):
        return read_unit_cell(whole[2], profile)._replace(before=whole[1])
    match = next((found for form in _QUOTIENTS if (found := form.fullmatch(text))), None)
    if match is None:
        symbol = _symbol(text)
        return Heading("", _value(symbol_runs(symbol))) if symbol else Heading(text)
    name, source = match[1], _unbracketed(match[2])
    if scaled := _scaled_unit(source, profile):
        return _quotient(name, _bracketed(scaled))._replace(unit=source)
    findings = role_findings(source, "unit", profile)
    unit = parse_unit(profile.options["convert"] or source, profile)
    if unit is None or parse_unit(source, profile) is None:
        means_unit = _symbol(name.rpartition(" ")[2]) or not any(finding.rule in _NOT_A_UNIT for finding in findings)
        return Heading(text, findings=findings if means_unit and len(source) > 1 else ())
    divisor = unit_runs(unit, profile)
    heading = _quotient(name, _bracketed(divisor) if len(unit.factors) > 1 else divisor)
    return heading._replace(unit=source, findings=findings, units=tuple(ref.key for ref in unit.refs()))


def read_unit_cell(text: str, profile: Profile) -> Heading:
    """A cell in a row of units, which keeps any brackets that it has."""
    source = _unbracketed(text)
    unit = parse_unit(profile.options["convert"] or source, profile) if is_unit(text, profile) else None
    if unit is None:
        return Heading(text)
    opening, _, closing = text.partition(source)
    runs = (*plain(opening), *_value(unit_runs(unit, profile)), *plain(closing))
    return Heading("", runs, "", source, role_findings(source, "unit", profile), tuple(r.key for r in unit.refs()))


def is_unit(text: str, profile: Profile) -> bool:
    """True of symbols, also in brackets. A name such as "second" or "bar code" is a word."""
    unit = parse_unit(_unbracketed(text), profile) if len(text) <= LONGEST_HEADING else None
    return unit is not None and not unit.named and bool(unit.refs())


def parse_unit(source: str, profile: Profile) -> Unit | None:
    statement = check_quantity(source, "unit", profile).statement if source else None
    term = statement.terms[0] if statement else None
    return term if isinstance(term, Unit) and all(ref.symbol for ref in term.refs()) else None


def _unbracketed(source: str) -> str:
    is_round = source.startswith("(") and source.endswith(")") and ")" not in source[1:-1].partition("(")[0]
    return source[1:-1] if is_round or (source.startswith("[") and source.endswith("]")) else source


def _bracketed(runs: Runs) -> Runs:
    return (Run("upright", "("), *runs, Run("upright", ")"))


def _value(runs: Runs) -> Runs:
    return (Run("value", "", (runs,)),)


def _quotient(name: str, divisor: Runs) -> Heading:
    last = name.rpartition(" ")[2]
    if symbol := _symbol(last):
        return Heading(name.removesuffix(last), _value((*symbol_runs(symbol), Run("upright", "/"), *divisor)))
    return Heading(name, _value((Run("upright", "/"), *divisor)))


def _scaled_unit(source: str, profile: Profile) -> Runs:
    """The 10³ Pa of p/(10³ Pa). It is a unit, so the column's rounding does not touch it."""
    statement = check_quantity(source, "qty", profile).statement if source.startswith("10") else None
    measures = statement.measures() if statement else []
    is_scaled = statement is not None and len(measures) == 1 and not measures[0].number.integer
    return typeset(statement, profile)[0].parts[0] if statement and is_scaled else ()


def _symbol(text: str) -> Symbol | None:
    """One letter, with any Δ, subscript or exponent. Longer words are words."""
    cursor = Cursor(text)
    symbol = parse_symbol(cursor)
    is_letter = symbol is not None and len(symbol.letters.removeprefix("Δ").rstrip("′").strip()) == 1
    return symbol if is_letter and cursor.at_end() else None
