"""Faults that make a role's value uncertain."""

from collections.abc import Iterator
from itertools import pairwise

from qtymark.base.findings import Fault
from qtymark.base.words import Words
from qtymark.rules.rule import Case, rule
from qtymark.syntax.numbers import may_be_thousands
from qtymark.syntax.tree import Measure, Unit

_RANGE_OR_EXPONENT = Words(
    '"{typed}" may be a range or an exponent; write ".." for a range, or "^" before an exponent',
    "„{typed}” może być przedziałem albo potęgą; przedział zapisz przez „..”, a wykładnik przez „^”",
)
_PERCENT_OF_UNIT = Words(
    '"{typed}" multiplies % by a unit; write the unit after its own number',
    "w „{typed}” znak % mnoży jednostkę; napisz jednostkę po jej własnej liczbie",
)
_AMBIGUOUS = Words(
    '"{typed}" can be read in two ways; write "{whole}" or "{decimal}"',
    "liczbę „{typed}” można odczytać dwojako; napisz „{whole}” albo „{decimal}”",
)


@rule("syntax", "roles", {"5 m/(s": "5 m/s", "5 s-1 min": "5 s .. 1 min"})
def syntax(case: Case) -> Iterator[Fault]:
    """The role cannot be read: a bracket is open, an option is wrong, or the text has two readings. It is
    printed exactly as typed."""
    for unit in case.units:
        for first, second in pairwise(unit.factors):
            if first.base == "%" and second.joiner == " ":
                yield Fault("", _PERCENT_OF_UNIT.fill(typed=case.source[first.start : second.end]))
            flat = case.source[first.base_end : first.end] in (f"{dash}{-first.exponent}" for dash in "-–—")
            if flat and second.joiner == " " and _alike(case, Unit((first._replace(exponent=1),)), unit, second.start):
                yield Fault("", _RANGE_OR_EXPONENT.fill(typed=case.source[first.start : unit.end]))


def _alike(case: Case, before: Unit, unit: Unit, cut: int) -> bool:
    """True if the hyphen of `500 g-1 kg` has the same dimension on both sides."""
    from qtymark.units.calc.scales import scales_of

    earlier = tuple(factor for factor in unit.factors if factor.end <= before.factors[0].start)
    sides = (Unit(earlier + before.factors), Unit(tuple(f for f in unit.factors if f.start >= cut)))
    if any(factor.ref is None for side in sides for factor in side.powers()):
        return False
    return len({scales_of(case.lexicon).of_unit(side).dimension for side in sides}) == 1


def is_foreign_marker(measure: Measure, case: Case) -> bool:
    return measure.number.marker not in ("", case.profile.locale.marker)


@rule("ambiguous-number", "roles", {"1,500 m": "1500 m"})
def ambiguous_number(case: Case) -> Iterator[Fault]:
    """Three digits follow a marker that is not the locale's own, so it could also separate thousands.
    qtymark does not guess between values a thousand times apart."""
    for measure in case.measures:
        number = measure.number
        if is_foreign_marker(measure, case) and may_be_thousands(number, case.source):
            decimal = number.integer + case.profile.locale.marker + number.fraction
            typed = number.integer + number.marker + number.fraction
            yield Fault("", _AMBIGUOUS.fill(typed=typed, whole=number.integer + number.fraction, decimal=decimal))
