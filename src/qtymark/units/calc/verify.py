"""Decides whether the terms of an equation can be the same."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from qtymark.base.characters import MINUS
from qtymark.syntax.tree import Formula, Measure, Number, Series, Term, Value
from qtymark.units.calc.levels import Level, is_in_decibels, level_of
from qtymark.units.calc.scales import Scale, Scales, concise_uncertainties, last_place, value_of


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
    if term.kind == "product":
        return [[_product(amounts)]]
    return [[amount, *_as_quotient(value, scales)] for amount, value in zip(amounts, term.values, strict=True)]


def _as_quotient(value: Value, scales: Scales) -> list[Amount]:
    """`1/2 s` is half a second, but in `1/2 s = 0.5 Hz` it is one over two seconds."""
    number, unit = value.parts[0]
    if not number.vulgar or number.integer or len(value.measures) > 1:
        return []
    return [Amount(Scale(value_of(number)).times(scales.of_unit(unit).raised(-1)))]


def amount_of(value: Value, scales: Scales) -> Amount:
    """A value in base units. A level with a reference gives the amount that it stands for."""
    if level := level_of(value.parts[0].unit, scales):
        return _amount_of_level(value, level)
    parts = [_measured(part, scales) for part in value.parts]
    first = parts[0]
    if any(part.scale.dimension != first.scale.dimension for part in parts):
        # The annexes write a product so: 1 C = 1 A 1 s.
        return _product(parts)
    sign = -1 if value.parts[0].number.sign == MINUS else 1
    total = first.scale.factor + sign * sum(part.scale.factor for part in parts[1:])
    spreads = [abs(scales.of_measure(m).factor * (total if is_relative(m, value) else 1)) for m in value.tolerance]
    spread = max(spreads) if value.deviates else sum(spreads)
    return Amount(first.scale._replace(factor=total), parts[-1].reach + spread, first.zero)


def _amount_of_level(value: Value, level: Level) -> Amount:
    number = value.parts[0].number
    spread = sum(abs(value_of(m.number)) for m in value.tolerance if is_in_decibels(m.unit))
    amount = level.amount(value_of(number))
    reach = level.amount(value_of(number) + _reach(number) + spread) - amount
    # Opaque, since 0 dBm is also 0.224 V across a load that the author knows.
    return Amount(level.reference._replace(factor=amount, opaque=True), reach)


def spread_of(tolerance: Measure, value: Value, scales: Scales) -> Fraction | None:
    """A tolerance in the unit of the value's last part. None if no factor relates the two."""
    own, spread = scales.of_unit(value.parts[-1].unit), scales.of_measure(tolerance)
    if is_relative(tolerance, value):
        return spread.factor * abs(amount_of(Value(value.parts), scales).scale.factor) / own.factor
    return spread.beside(own) / own.beside(spread) if spread.dimension == own.dimension else None


def is_relative(tolerance: Measure, value: Value) -> bool:
    """True of the 5 % in `230 V ± 5 %`."""

    def is_ratio(measure: Measure) -> bool:
        ref = measure.unit.sole if measure.unit else None
        return ref is not None and ref.symbol in ("%", "‰", "ppm", "ppb")

    return is_ratio(tolerance) and not is_ratio(value.parts[0])


def _measured(measure: Measure, scales: Scales) -> Amount:
    size = scales.of_unit(measure.unit).factor
    return Amount(scales.of_measure(measure), _reach(measure.number) * size, scales.zero(measure.unit))


def _reach(number: Number) -> Fraction:
    rounding = Fraction(0) if number.vulgar else Fraction(10) ** last_place(number) / 2
    return rounding + sum(map(value_of, concise_uncertainties(number)))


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
