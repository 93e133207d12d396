"""The three forms of an uncertainty: 1.00(2) m, (1.00 ± 0.02) m and 1.00 m ± 0.02 m."""

from qtymark.syntax.tree import Measure, Value
from qtymark.units.calc.digits import to_number
from qtymark.units.calc.scales import concise_uncertainties, last_place, value_of


def expand_concise(value: Value) -> Value:
    """The value with each uncertainty in brackets made a tolerance."""
    number, unit = value.parts[-1]
    spreads = tuple(Measure(spread, unit) for spread in concise_uncertainties(number))
    if not spreads:
        return value
    bare = Measure(number._replace(concise="", further=()), unit)
    return value._replace(parts=(*value.parts[:-1], bare), tolerance=spreads)


def is_in_unit_of(tolerance: Measure, value: Value) -> bool:
    """True if the tolerance has the unit of the value's last part."""

    def key(measure: Measure) -> object:
        return [(f.ref or f.base, f.exponent) for f in measure.unit.powers()] if measure.unit else None

    return key(tolerance) == key(value.parts[-1])


def _is_symmetric_in_one_unit(value: Value) -> bool:
    plain = not value.deviates and not any(measure.number.vulgar for measure in value.measures)
    return plain and bool(value.tolerance) and all(is_in_unit_of(spread, value) for spread in value.tolerance)


def make_concise(value: Value) -> Value:
    """A value that has no concise form, such as 5 kg ± 2 %, stays as it is."""
    if not _is_symmetric_in_one_unit(value) or value.labels:
        return value
    number, unit = value.parts[-1]
    spreads = [measure.number for measure in value.tolerance]
    place = min(last_place(number), *map(last_place, spreads), number.power or 0)
    first, *further = (to_number(value_of(spread), place, place).integer for spread in spreads)
    padded = to_number(value_of(number), place, number.power, number.sign)
    concise = Measure(padded._replace(concise=first, further=tuple(further)), unit)
    return value._replace(parts=(*value.parts[:-1], concise), tolerance=(), bracketed=False)


def reform(value: Value, form: str) -> Value:
    """The value in the form that the option `uncertainty` names, if it has that form."""
    if form == "concise":
        return make_concise(value)
    value = expand_concise(value)
    if form == "repeat" or len(value.parts) > 1 or not _is_symmetric_in_one_unit(value):
        return value._replace(bracketed=False)
    power = value.parts[0].number.power
    tolerance = tuple(
        Measure(spread if spread.power == power else to_number(value_of(spread), last_place(spread), power), unit)
        for spread, unit in value.tolerance
    )
    return value._replace(tolerance=tolerance, bracketed=True)
