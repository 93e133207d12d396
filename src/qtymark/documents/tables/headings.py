"""Column headings of the author's data: `p/kPa`, as in section 5.4.1 of the SI Brochure."""

import re
from typing import NamedTuple

from qtymark.base.findings import Finding
from qtymark.documents.roles import role_findings
from qtymark.rules.check import check_quantity
from qtymark.syntax.cursor import Cursor
from qtymark.syntax.refs import UnitKey
from qtymark.syntax.symbols import parse_symbol
from qtymark.syntax.tree import Symbol, Unit
from qtymark.typeset.runs import Run, Runs, plain
from qtymark.typeset.statements import typeset
from qtymark.typeset.units import symbol_runs, unit_runs
from qtymark.units.profile import Profile

_FORMS = (re.compile(r"(.*?\S) ?\[([^\[\]=]+)\]"), re.compile(r"([^/]*[^/\s]) ?/ ?(.+)"))
_NOT_QUOTIENTS = ("N/A", "I/O", "A/D", "D/A", "A/C", "R/W", "S/N")
# These mean that the heading was never about a unit, as in "yes/no".
_NOT_A_UNIT = ("syntax", "unknown-unit", "lone-prefix", "mixed-name", "missing-product")


class Heading(NamedTuple):
    """`unit` is the source of the column's unit, if the heading has one that can be read."""

    runs: Runs
    unit: str = ""
    findings: tuple[Finding, ...] = ()
    units: tuple[UnitKey, ...] = ()


def read_heading(text: str, profile: Profile) -> Heading:
    match = next((found for form in _FORMS if (found := form.fullmatch(text[:500]))), None)
    if match is None or text in _NOT_QUOTIENTS or len(text) > 500:
        symbol = _symbol(text)
        return Heading((Run("value", "", (symbol_runs(symbol),)),) if symbol else plain(text))
    name, source = match.groups()
    if source.startswith("(") and source.endswith(")") and ")" not in source[1:-1].partition("(")[0]:
        source = source[1:-1]
    if scaled := _scaled_unit(source, profile):
        return Heading(_quotient(name, (Run("upright", "("), *scaled, Run("upright", ")"))))
    findings = role_findings(source, "unit", profile)
    unit = _unit(profile.options["convert"] or source, profile)
    if unit is None or _unit(source, profile) is None:
        is_unit = _symbol(name.rpartition(" ")[2]) or not any(finding.rule in _NOT_A_UNIT for finding in findings)
        return Heading(plain(text), "", findings if is_unit and len(source) > 1 else ())
    divisor = unit_runs(unit, profile)
    if len(unit.factors) > 1:
        divisor = (Run("upright", "("), *divisor, Run("upright", ")"))
    return Heading(_quotient(name, divisor), source, findings, tuple(ref.key for ref in unit.refs()))


def _quotient(name: str, divisor: Runs) -> Runs:
    words, _, last = name.rpartition(" ")
    symbol = _symbol(last)
    lead = plain(words + " " * bool(words)) if symbol else plain(name)
    return (*lead, Run("value", "", ((*(symbol_runs(symbol) if symbol else ()), Run("upright", "/"), *divisor),)))


def _scaled_unit(source: str, profile: Profile) -> Runs:
    """The 10³ Pa of p/(10³ Pa). It is a unit, so the column's rounding does not touch it."""
    statement = check_quantity(source, "qty", profile).statement if source.startswith("10") else None
    measures = statement.measures() if statement else []
    is_scaled = statement is not None and len(measures) == 1 and not measures[0].number.integer
    return typeset(statement, profile)[0].parts[0] if statement and is_scaled else ()


def _unit(source: str, profile: Profile) -> Unit | None:
    statement = check_quantity(source, "unit", profile).statement
    term = statement.terms[0] if statement else None
    return term if isinstance(term, Unit) and all(ref.symbol for ref in term.refs()) else None


def _symbol(text: str) -> Symbol | None:
    """One letter, with any Δ, subscript or exponent. Longer words are words."""
    cursor = Cursor(text)
    symbol = parse_symbol(cursor)
    is_letter = symbol is not None and len(symbol.letters.removeprefix("Δ").rstrip("′").strip()) == 1
    return symbol if is_letter and cursor.at_end() else None
