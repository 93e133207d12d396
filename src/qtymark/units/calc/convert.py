"""Converts values to another unit, keeping their significant figures."""

from fractions import Fraction

from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.tree import Measure, Series, Unit, Value
from qtymark.units.calc.convert_level import convert_level
from qtymark.units.calc.digits import (
    SPARE_DIGITS,
    fitting_power,
    leading_place,
    place_for_figures,
    round_at,
    significant_figures,
    to_number,
    with_least_figures,
)
from qtymark.units.calc.levels import level_of
from qtymark.units.calc.scales import Scales, last_place, value_of
from qtymark.units.calc.uncertainty import expand_concise, make_concise
from qtymark.units.calc.verify import amount_of, comparable, is_relative, spread_of

# An exact result may have this many digits more than a whole number did: 1 h is 3600 s, not 4000 s.
_EXTRA_EXACT_DIGITS = 3
# The levels of a bare ratio, which add up along a cable: dB/km converts to dB/m.
_RATIOS = ("bel", "neper")

_MISMATCH = Words('this value cannot be converted to "{target}": the dimensions differ')
_GUESSWORK = Words('this value cannot be converted to "{target}": no fixed factor relates the two units')
_FIT = Words('a size with a fit cannot be converted to "{target}": convert its limits instead')
_PERCENT_OF_TEMPERATURE = Words(
    'this value cannot be converted to "{target}": a tolerance in per cent differs on that scale; give it in degrees'
)


class Converter:
    """`spare` asks for digits that a later rounding will remove, so that nothing is rounded twice."""

    def __init__(
        self,
        scales: Scales,
        target: Unit,
        name: str,
        rounding: str,
        *,
        least_figures: int = 1,
        spare: bool = False,
        difference: bool = False,
    ) -> None:
        self.scales = scales
        self.target = target
        self.name = name
        self.rounding = rounding
        self.least_figures = least_figures
        self.spare = spare
        self.difference = difference

    def series(self, series: Series) -> Series:
        """Convert each value. The count of `2 x 5 kg` stays."""

        def is_count(value: Value) -> bool:
            return series.kind == "product" and value.parts[0].unit is None

        return series._replace(values=tuple(value if is_count(value) else self.value(value) for value in series.values))

    def value(self, value: Value) -> Value:
        """Convert one value with its tolerances, which keep their form."""
        if value.fit:
            raise self._refusal(_FIT)
        expanded = expand_concise(value)
        if level_of(value.parts[0].unit, self.scales) or level_of(self.target, self.scales):
            result = self._level(expanded)
        else:
            result = self._linear(expanded)
        return make_concise(result) if value.parts[-1].number.concise else result

    def _refusal(self, message: Words) -> UnreadableError:
        return UnreadableError(message.fill(target=self.name), "dimension-mismatch")

    def _level(self, value: Value) -> Value:
        result = (
            None if self.difference else convert_level(value, self.target, self.scales, self.rounding, spare=self.spare)
        )
        if result is None:
            raise self._refusal(_GUESSWORK)
        return result

    def _linear(self, value: Value) -> Value:
        first = value.parts[0]
        ratio = self._ratio(first.unit) / self.scales.of_unit(first.unit).factor
        is_interval = self.difference or first.number.sign == "±"
        offset = 0 if is_interval else self.scales.zero(first.unit) - self.scales.zero(self.target)
        if offset and any(is_relative(tolerance, value) for tolerance in value.tolerance):
            raise self._refusal(_PERCENT_OF_TEMPERATURE)
        exact = amount_of(Value(value.parts), self.scales).scale.factor * ratio
        exact += offset / self.scales.of_unit(self.target).factor
        places = [
            self._tolerance_place(tolerance, value) for tolerance in value.tolerance if value_of(tolerance.number)
        ]
        place = min([*places, self._place(value, exact, is_temperature=bool(offset))])
        power = fitting_power(round_at(exact, place, self.rounding), place, first.number.power)
        if self.spare:
            place = min(place, leading_place(exact), power or 0) - SPARE_DIGITS

        def printed(size: Fraction, old: Measure) -> Measure:
            number = to_number(round_at(size, place, self.rounding), place, power, old.number.sign)
            return Measure(number, self.target)

        def tolerance(old: Measure) -> Measure:
            if is_relative(old, value):
                return old
            if not value_of(old.number):
                return Measure(old.number, self.target)
            return printed(value_of(old.number) * self._ratio(old.unit), old)

        return value._replace(parts=(printed(exact, first),), tolerance=tuple(map(tolerance, value.tolerance)))

    def _ratio(self, unit: Unit | None) -> Fraction:
        source, target = self.scales.of_unit(unit), self.scales.of_unit(self.target)
        if source.dimension != target.dimension:
            raise self._refusal(_MISMATCH if comparable(source, target) else _GUESSWORK)
        ratio = source.beside(target) / target.beside(source)
        # A density such as dBm/Hz is the level of a quotient, so no factor turns it into dBm/kHz.
        if ratio != 1 and any("level" in ref.kind.traits and ref.kind.id not in _RATIOS for ref in self.target.refs()):
            raise self._refusal(_GUESSWORK)
        return ratio

    def _tolerance_place(self, tolerance: Measure, value: Value) -> int:
        """Where the value must end for this tolerance to hold."""
        if is_relative(tolerance, value):
            spread = spread_of(tolerance, value, self.scales) or 0
            return leading_place(spread * self._ratio(value.parts[-1].unit))
        size = value_of(tolerance.number) * self._ratio(tolerance.unit)
        place = place_for_figures(size, significant_figures(tolerance.number), self.rounding)
        return with_least_figures(size, place, self.rounding)

    def _place(self, value: Value, exact: Fraction, *, is_temperature: bool) -> int:
        last = value.parts[-1]
        step = Fraction(10) ** last_place(last.number) * self._ratio(last.unit)
        # The figures of a temperature depend on where its scale starts, so it keeps its resolution instead.
        if is_temperature or not exact:
            return with_least_figures(exact, leading_place(step * 3), self.rounding)
        if len(value.parts) > 1:
            place = leading_place(step)
        else:
            figures = max(significant_figures(last.number), self.least_figures)
            place = place_for_figures(exact, figures, self.rounding)
        if not last.number.fraction and not value.tolerance and (self.least_figures == 1 or place > 0):
            finer = range(place, place - _EXTRA_EXACT_DIGITS - 1, -1)
            place = next((p for p in finer if round_at(exact, p) == exact), place)
        if self.least_figures > 1 or last.number.vulgar:
            while place < 0 and round_at(exact, place + 1) == exact and 10 * Fraction(10) ** place <= step:
                place += 1
        return with_least_figures(exact, place, self.rounding)
