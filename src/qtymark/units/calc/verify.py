"""Decides whether the terms of an equation can be the same."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from qtymark.syntax.tree import Formula, Measure, Series, Term, Value
from qtymark.units.calc.scales import Scale, Scales, concise_uncertainty, last_place, value_of


class Amount(NamedTuple):
    """A value in base units, and how far the rounding of its digits and its uncertainty reach around it."""

    scale: Scale
    reach: Fraction = Fraction(0)
    zero: Fraction = Fraction(0)


def comparable(first: Scale, second: Scale) -> bool:
    """False where only a guess could relate the two, as dB and Np, or EUR and PLN."""
    return first.dimension == second.dimension or not (first.opaque or second.opaque)


def agree(first: Amount, second: Amount) -> bool:
    """True if the two can be the same, as temperatures or as intervals."""
    if first.scale.dimension != second.scale.dimension:
        return False
    one, other = first.scale.beside(second.scale), second.scale.beside(first.scale)
    reach = _stretched(first, one) + _stretched(second, other)
    gaps = (one - other, one + first.zero - other - second.zero)
    return any(gap == 0 or abs(gap) < reach for gap in gaps)


def _stretched(amount: Amount, value: Fraction) -> Fraction:
    return amount.reach * abs(value / amount.scale.factor) if amount.scale.factor else amount.reach


def readings(term: Term, scales: Scales) -> list[list[Amount]]:
    """For each value of a term, the amounts that it may mean."""
    if isinstance(term, Formula):
        return [list(_formula_readings(term, scales))]
    if not isinstance(term, Series):
        return []
    amounts = [amount_of(value, scales) for value in term.values]
    return [[_product(amounts)]] if term.kind == "product" else [[amount] for amount in amounts]


def amount_of(value: Value, scales: Scales) -> Amount:
    parts = [_measured(part, scales) for part in value.parts]
    first = parts[0]
    if any(part.scale.dimension != first.scale.dimension for part in parts):
        # The annexes write a product so: 1 C = 1 A 1 s.
        return _product(parts)
    sign = -1 if value.parts[0].number.sign == "−" else 1
    total = first.scale.factor + sign * sum(part.scale.factor for part in parts[1:])
    spread = Fraction(0)
    for tolerance in value.tolerance:
        scale = scales.of_measure(tolerance)
        spread = max(spread, abs(scale.factor * (total if is_relative(tolerance, value) else 1)))
    return Amount(first.scale._replace(factor=total), parts[-1].reach + spread, first.zero)


def is_relative(tolerance: Measure, value: Value) -> bool:
    """True of the 5 % in `230 V ± 5 %`."""

    def is_ratio(measure: Measure) -> bool:
        ref = measure.unit.sole if measure.unit else None
        return ref is not None and ref.symbol in ("%", "‰", "ppm", "ppb")

    return is_ratio(tolerance) and not is_ratio(value.parts[0])


def _measured(measure: Measure, scales: Scales) -> Amount:
    number = measure.number
    reach = Fraction(10) ** last_place(number) / 2
    if uncertainty := concise_uncertainty(number):
        reach += value_of(uncertainty)
    size = scales.of_unit(measure.unit).factor
    return Amount(scales.of_measure(measure), reach * size, scales.zero(measure.unit))


def _product(amounts: list[Amount]) -> Amount:
    scale, upper = Scale(), Fraction(1)
    for amount in amounts:
        scale = scale.times(amount.scale)
        upper *= abs(amount.scale.factor) + amount.reach
    return Amount(scale, upper - abs(scale.factor))


def _formula_readings(formula: Formula, scales: Scales) -> Iterator[Amount]:
    scale = scales.of_formula(formula)
    # Numbers with no unit, as in π/180, are exact. Each measured one adds its relative rounding.
    spread = Fraction(1)
    for item in formula.items:
        if isinstance(item, Measure) and item.unit and (amount := _measured(item, scales)).scale.factor:
            spread *= 1 + amount.reach / abs(amount.scale.factor)
    yield Amount(scale, abs(scale.factor) * (spread - 1))
    *head, last = formula.items
    if isinstance(last, Measure) and last.unit and head[-1:] == ["/"]:
        # `1/2 in` is half an inch, though `1/1 s` is one per second.
        yield Amount(scales.of_formula(Formula((*head, Measure(last.number), last.unit))))
