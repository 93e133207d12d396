"""Faults that make a role's value uncertain."""

import re
from collections.abc import Iterator
from itertools import pairwise

from qtymark.base.findings import Edit, Fault, apply_edits
from qtymark.base.words import Words
from qtymark.rules.rule import Case, rule
from qtymark.rules.slips import BASIS_OF_PERCENT
from qtymark.syntax.numbers import may_be_thousands
from qtymark.syntax.sharing import is_length
from qtymark.syntax.tolerances import is_small_beside
from qtymark.syntax.tree import Measure, Series, Unit, Value
from qtymark.units.calc.scales import scales_of

_RANGE_OR_EXPONENT = Words('"{typed}" may be a range or an exponent; write ".." for a range, or "^" before an exponent')
_PERCENT_OF_UNIT = Words('"{typed}" multiplies % by a unit; write the unit after its own number')
_TWO_READINGS = Words('"{typed}" can be read in two ways; write "{first}" or "{second}"')
_MANTISSA = re.compile(r"[-+−]?[\d.,]+(?:\s\d+)*")
_FORTRAN_POWER = re.compile(r"d(-[1-9]) ")


@rule("syntax", "roles", {"5 m/(s": "5 m/s", "5 s-1 min": "5 s .. 1 min"})
def syntax(case: Case) -> Iterator[Fault]:
    """The role cannot be read: a bracket is open, an option is wrong, or the text has two readings. It is
    printed exactly as typed."""
    if "-" in case.source:
        for series in case.statement.series():
            if series.kind == "range":
                yield from _hyphen_that_may_be_no_dash(case, series)
        for number, unit in case.measures:
            if unit and len(unit.factors) > 1 and (power := _FORTRAN_POWER.match(case.source, number.end)):
                yield _two_readings(case, Edit(*power.span(), f"e{power[1]} "), Edit(*power.span(), f" d^{power[1]} "))
    for unit in case.units:
        for first, second in pairwise(unit.factors):
            if second.joiner != " ":
                continue
            if first.base == "%" and not BASIS_OF_PERCENT.match(case.source, first.start):
                yield case.fault(_PERCENT_OF_UNIT.fill(typed=case.source[first.start : second.end]))
            is_flat = first.exponent < 0 and case.source.startswith(("-", "–", "—"), first.base_end)
            if is_flat and _alike(case, Unit((first._replace(exponent=1),)), unit, second.start):
                yield case.fault(_RANGE_OR_EXPONENT.fill(typed=case.source[first.start : unit.end]))


def _two_readings(case: Case, likelier: Edit, other: Edit) -> Fault:
    """A fault with one edit for each reading."""
    first, second = (apply_edits(case.source, [edit]) for edit in (likelier, other))
    fault = case.fault(_TWO_READINGS.fill(typed=case.source, first=first, second=second), likelier)
    return fault._replace(rivals=((other,),))


def _hyphen_that_may_be_no_dash(case: Case, series: Series) -> Iterator[Fault]:
    """`1-1/2 in` is a mixed fraction in America, and `25-0.1 mm` a deviation on a drawing."""
    first, second = series.values[0].parts[-1], series.values[1].parts[0]
    span = first.end, second.number.start
    if case.source[first.end : second.number.start] != "-" or first.unit:
        return
    is_whole = not (first.number.vulgar or first.number.fraction)
    is_size = series.values[0].is_diameter or is_length(second.unit)
    if is_whole and second.number.vulgar and not second.number.integer:
        yield _two_readings(case, Edit(*span, " "), Edit(*span, ".."))
    elif is_size and second.number.fraction and is_small_beside(second.number, first.number):
        yield _two_readings(case, Edit(*span, " -"), Edit(*span, ".."))


def _alike(case: Case, before: Unit, unit: Unit, cut: int) -> bool:
    """True if the hyphen of `500 g-1 kg` has the same dimension on both sides."""
    earlier = tuple(factor for factor in unit.factors if factor.end <= before.factors[0].start)
    sides = (Unit(earlier + before.factors), Unit(tuple(f for f in unit.factors if f.start >= cut)))
    if any(factor.ref is None for side in sides for factor in side.powers()):
        return False
    return len({scales_of(case.lexicon).of_unit(side).dimension for side in sides}) == 1


def is_foreign_marker(measure: Measure, case: Case) -> bool:
    """True if the number's marker is not the one that will be printed."""
    return measure.number.marker not in ("", case.profile.locale.marker)


@rule("ambiguous-number", "roles", {"1,500 m": "1500 m", "4.0 +- 0.3e3 m": "(4.0 +- 0.3)e3 m"})
def ambiguous_number(case: Case) -> Iterator[Fault]:
    """Three digits follow a marker that is not the locale's own, so it could also separate thousands.
    qtymark does not guess between values a thousand times apart. Nor does it guess whether a power of ten that
    stands only after an uncertainty belongs to the value too."""
    for measure in case.measures:
        number = measure.number
        if (
            number.marker
            and number.marker not in case.profile.decimal_markers
            and may_be_thousands(number, case.source)
        ):
            at = case.source.index(number.marker, number.start)
            yield _two_readings(case, Edit(at, at + 1, ""), Edit(at, at + 1, case.profile.locale.marker))
    for series in case.statement.series() if len(case.measures) > 1 else ():
        for value in series.values:
            if value.tolerance and _power_may_be_shared(value):
                yield _shared_power(case, value)


def _power_may_be_shared(value: Value) -> bool:
    *others, last = value.measures
    is_bare = all(other.number.power is None and other.unit is None for other in others)
    return is_bare and last.number.power is not None and bool(last.number.integer)


def _shared_power(case: Case, value: Value) -> Fault:
    """siunitx gives the power of `4.0 ± 0.3e3` to both numbers, and arithmetic only to the second."""
    first, last = value.parts[0].number, value.tolerance[-1].number
    digits = _MANTISSA.match(case.source, last.start)
    cut = digits.end() if digits else last.end
    shared = Edit(first.start, cut, f"({case.source[first.start : cut]})")
    unit = value.tolerance[-1].unit
    apart = " " + case.source[unit.start : unit.end] if unit else "e0"
    return _two_readings(case, shared, Edit(first.end, first.end, apart))
