"""Gives each number of `35 x 47 cm` or `100 ± 2 g` the unit that was typed once."""

from qtymark.syntax.tree import Measure, Series, Statement, Unit, Value


def share_units(statement: Statement) -> Statement:
    """Give the unit to each number that has none."""
    terms = (_series(term) if isinstance(term, Series) else term for term in statement.terms)
    return statement._replace(terms=tuple(terms))


def is_length(unit: Unit | None) -> bool:
    ref = unit.sole if unit else None
    return ref is not None and "length" in ref.kind.traits


def _series(series: Series) -> Series:
    if all(measure.unit for measure in series.measures):
        return series
    values = [_value(value, value.measures[-1].unit) for value in series.values]
    unit = None
    for index in reversed(range(len(values))):
        values[index] = _value(values[index], unit)
        unit = values[index].parts[0].unit
        # In 2 x 5 kg the 2 counts; only lengths are dimensions.
        if series.kind == "product" and not is_length(unit):
            unit = None
    return series._replace(values=tuple(values))


def _value(value: Value, unit: Unit | None) -> Value:
    def filled(measures: tuple[Measure, ...]) -> tuple[Measure, ...]:
        return tuple(measure if measure.unit else Measure(measure.number, unit) for measure in measures)

    return value._replace(parts=filled(value.parts), tolerance=filled(value.tolerance)) if unit else value
