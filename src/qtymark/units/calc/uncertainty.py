"""The three forms of an uncertainty: 1.00(2) m, (1.00 ± 0.02) m and 1.00 m ± 0.02 m."""

from qtymark.syntax.tree import Measure, Value
from qtymark.units.calc.digits import to_number
from qtymark.units.calc.scales import concise_uncertainty, last_place, value_of


def expand_concise(value: Value) -> Value:
    first = value.parts[0]
    uncertainty = concise_uncertainty(first.number)
    if uncertainty is None or value.tolerance or len(value.parts) > 1:
        return value
    return Value((Measure(first.number._replace(concise=""), first.unit),), (Measure(uncertainty, first.unit),))


def in_one_unit(value: Value) -> bool:
    def key(measure: Measure) -> object:
        return [(f.ref or f.base, f.exponent) for f in measure.unit.powers()] if measure.unit else None

    return len(value.parts) == 1 and all(key(m) == key(value.parts[0]) for m in value.tolerance)


def make_concise(value: Value) -> Value:
    """A value that has no concise form, such as 5 kg ± 2 %, stays as it is."""
    if len(value.tolerance) != 1 or not in_one_unit(value) or value.parts[0].number.concise:
        return value
    (number, unit), (spread, _) = value.parts[0], value.tolerance[0]
    place = min(last_place(number), last_place(spread), number.power or 0)
    digits = to_number(value_of(spread), place, place).integer
    padded = to_number(value_of(number), place, number.power, number.sign)
    return Value((Measure(padded._replace(concise=digits), unit),))


def reform(value: Value, form: str) -> Value:
    if form == "concise":
        return make_concise(value)
    value = expand_concise(value)
    if form == "repeat" or len(value.tolerance) != 1 or not in_one_unit(value):
        return value._replace(bracketed=False)
    power = value.parts[0].number.power
    spread, unit = value.tolerance[0]
    if spread.power != power:
        spread = to_number(value_of(spread), last_place(spread), power)
    return Value(value.parts, (Measure(spread, unit),), bracketed=True)
