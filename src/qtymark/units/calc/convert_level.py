"""Converts from a level such as dBm, to one, or between two."""

from collections.abc import Callable
from fractions import Fraction

from qtymark.syntax.tree import Measure, Unit, Value
from qtymark.units.calc.digits import (
    LEAST_FIGURES,
    SPARE_DIGITS,
    fitting_power,
    leading_place,
    place_for_figures,
    round_at,
    significant_figures,
    to_number,
    with_least_figures,
)
from qtymark.units.calc.levels import Level, is_in_decibels, level_of
from qtymark.units.calc.scales import Scales, last_place, value_of
from qtymark.units.calc.verify import spread_of

# Whole decibels are steps of about 12 % or 26 %, which two figures of an amount can tell apart.
_FIGURES_OF_WHOLE_DECIBELS = 2


def convert_level(value: Value, target: Unit, scales: Scales, rounding: str, *, spare: bool) -> Value | None:
    """None if no fixed relation holds between the two. A tolerance becomes two deviations, as the scale bends."""
    number, unit = value.parts[0]
    source, goal = level_of(unit, scales), level_of(target, scales)
    start, end = (
        source.reference if source else scales.of_unit(unit),
        goal.reference if goal else scales.of_unit(target),
    )
    spreads = [_spread(tolerance, value, scales, source) for tolerance in value.tolerance]
    is_one_value = len(value.parts) == 1 and number.sign != "±"
    if start.dimension != end.dimension or not is_one_value or None in spreads:
        return None

    def converted(size: Fraction) -> Fraction:
        amount = source.amount(size) if source else size * start.factor
        return goal.decibels(amount) if goal else amount / end.factor

    exact = converted(value_of(number))
    place = _place(value, exact, source, goal, rounding)
    deviations: list[Fraction] = []
    if value.tolerance and not (source and goal):
        if len(spreads) > 1 and (value.labels or not value.deviates):
            return None
        deviations = _deviations(value, [spread or Fraction(0) for spread in spreads], converted)
        place = min([place, *(place_for_figures(size, LEAST_FIGURES, rounding) for size in deviations if size)])
    power = None if goal else fitting_power(round_at(exact, place, rounding), place, None)
    if spare:
        place = min(place, leading_place(exact)) - SPARE_DIGITS

    def printed(size: Fraction, sign: str = "") -> Measure:
        return Measure(to_number(round_at(size, place, rounding), place, power, sign), target)

    result = value._replace(parts=(printed(exact),))
    if deviations:
        tolerance = tuple(printed(size, "+" if size else "") for size in deviations)
        return result._replace(tolerance=tolerance, deviates=True, bracketed=False, labels=())
    return result._replace(tolerance=tuple(m._replace(unit=target) if m.unit == unit else m for m in value.tolerance))


def _spread(tolerance: Measure, value: Value, scales: Scales, source: Level | None) -> Fraction | None:
    """A tolerance in the unit of its value."""
    if source:
        return value_of(tolerance.number) if is_in_decibels(tolerance.unit) else None
    return spread_of(tolerance, value, scales)


def _deviations(value: Value, spreads: list[Fraction], converted: Callable[[Fraction], Fraction]) -> list[Fraction]:
    size = value_of(value.parts[0].number)
    offsets = spreads if value.deviates else [spreads[0], -spreads[0]]
    return [converted(size + offset) - converted(size) for offset in offsets]


def _place(value: Value, exact: Fraction, source: Level | None, goal: Level | None, rounding: str) -> int:
    """The decimals of a level answer to the figures of its amount."""
    number = value.parts[0].number
    decimals = (
        max(-last_place(number), 0) if source else max(significant_figures(number) - _FIGURES_OF_WHOLE_DECIBELS, 0)
    )
    if goal:
        return with_least_figures(exact, -decimals, rounding)
    return place_for_figures(exact, decimals + _FIGURES_OF_WHOLE_DECIBELS, rounding)
