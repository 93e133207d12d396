"""Converts values to another unit, keeping their significant figures."""

from fractions import Fraction

from qtymark.base import limits
from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.tree import Measure, Series, Unit, Value
from qtymark.units.calc.digits import (
    fitting_power,
    leading_place,
    place_for_figures,
    round_at,
    significant_figures,
    to_number,
)
from qtymark.units.calc.scales import Scales, last_place, value_of
from qtymark.units.calc.uncertainty import expand_concise, make_concise
from qtymark.units.calc.verify import amount_of, comparable, is_relative

# An exact result may have this many digits more than a whole number did: 1 h is 3600 s, not 4000 s.
_EXTRA_EXACT_DIGITS = 3

_MISMATCH = Words(
    'this value cannot be converted to "{target}": the dimensions differ',
    "tej wartości nie można przeliczyć na „{target}”: wymiary są różne",
)
_GUESSWORK = Words(
    'this value cannot be converted to "{target}": no fixed factor relates the two units',
    "tej wartości nie można przeliczyć na „{target}”: jednostek nie wiąże stały przelicznik",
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
        return series._replace(values=tuple(self.value(value) if value.parts[0].unit or series.kind != "product"
                                            else value for value in series.values))  # fmt: skip

    def value(self, value: Value) -> Value:
        was_concise = bool(value.parts[0].number.concise)
        value = expand_concise(value)
        first = value.parts[0]
        ratio = self._ratio(first.unit)
        source = self.scales.of_unit(first.unit).factor
        offset = 0 if self.difference else self.scales.zero(first.unit) - self.scales.zero(self.target)
        exact = amount_of(Value(value.parts), self.scales).scale.factor / source * ratio
        exact += offset / self.scales.of_unit(self.target).factor
        tolerances = [self._interval(t) if not is_relative(t, value) else None for t in value.tolerance]
        places = [place for size, place in filter(None, tolerances) if size]
        place = min([*places, self._place(value, exact, is_temperature=bool(offset))])
        power = fitting_power(round_at(exact, place, self.rounding), place, first.number.power)
        if self.spare:
            place = min(place, leading_place(exact), power or 0) - 2 * limits.ROUNDING_DIGITS

        def printed(size: Fraction, old: Measure) -> Measure:
            number = to_number(round_at(size, place, self.rounding), place, power, old.number.sign)
            return Measure(number, self.target)

        converted = tuple(
            printed(new[0], old) if new else old for new, old in zip(tolerances, value.tolerance, strict=True)
        )
        result = Value((printed(exact, first),), converted, value.bracketed)
        return make_concise(result) if was_concise else result

    def _ratio(self, unit: Unit | None) -> Fraction:
        source, target = self.scales.of_unit(unit), self.scales.of_unit(self.target)
        if source.dimension != target.dimension:
            message = _MISMATCH if comparable(source, target) else _GUESSWORK
            raise UnreadableError(message.fill(target=self.name), "dimension-mismatch")
        return source.beside(target) / target.beside(source)

    def _interval(self, measure: Measure) -> tuple[Fraction, int]:
        size = value_of(measure.number) * self._ratio(measure.unit)
        return size, place_for_figures(size, significant_figures(measure.number), self.rounding)

    def _place(self, value: Value, exact: Fraction, *, is_temperature: bool) -> int:
        last = value.parts[-1]
        step = Fraction(10) ** last_place(last.number) * self._ratio(last.unit)
        # The figures of a temperature depend on where its scale starts, so it keeps its resolution instead.
        if is_temperature or not exact:
            return leading_place(step * 3)
        if len(value.parts) > 1:
            place = leading_place(step)
        else:
            figures = max(significant_figures(last.number), self.least_figures)
            place = place_for_figures(exact, figures, self.rounding)
        if not last.number.fraction and not value.tolerance and (self.least_figures == 1 or place > 0):
            finer = range(place, place - _EXTRA_EXACT_DIGITS - 1, -1)
            place = next((p for p in finer if round_at(exact, p) == exact), place)
        if self.least_figures > 1:
            while place < 0 and round_at(exact, place + 1) == exact and 10 * Fraction(10) ** place <= step:
                place += 1
        return place
