"""Lays out values, series, formulas and equations on a line."""

from qtymark.base.characters import EN_DASH
from qtymark.syntax.tree import Formula, Measure, Series, Statement, Symbol, Unit, Value
from qtymark.typeset.line import Line
from qtymark.typeset.numbers import number_runs, spoken_number
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.units import symbol_runs
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile

_SPACED_OPERATORS = ("·", "×", ":")


def typeset(statement: Statement, profile: Profile, *, spelled: bool = False, also: Statement | None = None) -> Runs:
    line = Line(profile, spelled=spelled)
    _statement(statement, line)
    if also:
        line.gap(" (")
        _statement(Statement(tuple(also.series()[-1:])) if also.relations[-1:] in (("=",), ("≈",)) else also, line)
        line.gap(")")
    return line.finish()


def source_text(statement: Statement, profile: Profile, *, spelled: bool = False) -> str:
    """The statement as an author would type it, with ordinary spaces."""
    line = Line(profile, spelled=spelled, speaks=False)
    _statement(statement, line)
    return " ".join(write_text(line.finish()).split())


def _statement(statement: Statement, line: Line) -> None:
    for index, term in enumerate(statement.terms):
        if index:
            line.sign(f" {statement.relations[index - 1]}")
            line.gap(" ")
        if isinstance(term, Series):
            _series(term, line)
        elif isinstance(term, Symbol):
            line.add(symbol_runs(term))
        elif isinstance(term, Formula):
            _formula(term, line)
        else:
            line.unit(term, None, follows=False)


def _series(series: Series, line: Line) -> None:
    profile = line.profile
    if series.comparator:
        words = profile.speller.comparator(series.comparator) if line.spelled else series.comparator
        line.sign(words + " ")
    values = series.values
    last = values[-1].parts[-1]
    if series.bracketed and not line.spelled:
        line.sign("(")
        values = tuple(_stripped(value, last) for value in values)
    elif line.spelled and series.kind == "range" and _share_one_unit(values):
        values = (Value((Measure(values[0].parts[0].number),)), values[1])
    for index, value in enumerate(values):
        by_word = index > 0 and _separator(series, index, line)
        # Polish "do" and "około" govern the genitive: 2 do 4 metrów.
        _value(value, line, "genitive" if by_word or (line.spelled and series.comparator == "≈") else "")
    if series.bracketed and not line.spelled:
        _close(last, line)


def _share_one_unit(values: tuple[Value, ...]) -> bool:
    units = [measure.unit for value in values for measure in value.measures]
    keys = {tuple((f.ref, f.exponent) for f in unit.powers()) if unit else None for unit in units}
    return len(units) == len(values) and len(keys) == 1


def _separator(series: Series, index: int, line: Line) -> bool:
    """Print what stands before a value, and tell whether it was the word of a range."""
    profile = line.profile
    locale = profile.locale
    if series.kind == "product":
        line.sign(" × ")
    elif series.kind == "list":
        last = index == len(series.values) - 1
        line.gap("; " if series.bracketed else locale.last_in_list if last else ", ")
    else:
        # A dash before a sign would read as one long minus.
        signed = bool(series.values[1].parts[0].number.sign)
        if locale.range_word and (profile.options["range"] == "word" or signed):
            line.gap(f" {locale.range_word} ")
            return True
        dash = f"{profile.space}{EN_DASH}{profile.space}" if signed else EN_DASH
        line.add((Run("upright", dash),), f" {locale.range_word or EN_DASH} ")
    return False


def _stripped(value: Value, shared: Measure) -> Value:
    """The value without the unit and the power of ten that stand after its bracket."""

    def strip(measures: tuple[Measure, ...]) -> tuple[Measure, ...]:
        return tuple(
            Measure(
                m.number._replace(power=None)
                if m.number.power == shared.number.power and m.number.integer
                else m.number
            )
            for m in measures
        )

    return Value(strip(value.parts), strip(value.tolerance))


def _close(shared: Measure, line: Line) -> None:
    line.sign(")")
    if shared.number.power is not None and shared.number.integer:
        line.power(shared.number.power)
    if shared.unit:
        line.unit(shared.unit, shared.number)


def _value(value: Value, line: Line, case: str = "") -> None:
    last = value.measures[-1]
    if value.bracketed and len({measure.number.power for measure in value.measures}) > 1:
        last = Measure(last.number._replace(power=None), last.unit)
    if value.bracketed:
        line.sign("(")
        _value(_stripped(value, last), line)
        _close(last, line)
    elif len(value.tolerance) == 2 and _share_one_unit(tuple(Value((m,)) for m in value.measures)):
        _stacked(value, line)
    else:
        for index, part in enumerate(value.parts):
            if index:
                line.sign(" ")
            line.measure(part, case)
        signs = (" ± ",) if len(value.tolerance) == 1 else (" ", "/")
        for sign, tolerance in zip(signs, value.tolerance, strict=False):
            line.sign(sign)
            line.measure(tolerance, case)


def _stacked(value: Value, line: Line) -> None:
    profile = line.profile
    number, unit = value.parts[0]
    upper, lower = (number_runs(tolerance.number, profile) for tolerance in value.tolerance)
    inline = (Run("upright", profile.space), *upper, Run("upright", "/"), *lower)
    line.number(number)
    speech = "".join(" " + spoken_number(tolerance.number, profile) for tolerance in value.tolerance)
    line.add((Run("stack", "", (upper, lower, inline)),), speech)
    if unit:
        line.unit(unit, value.tolerance[1].number)


def _formula(formula: Formula, line: Line) -> None:
    for item in formula.items:
        if isinstance(item, Measure):
            line.measure(item)
        elif isinstance(item, Unit):
            line.unit(item, None)
        elif item in _SPACED_OPERATORS:
            # A long formula may break after an operator, though never inside a value.
            line.sign(f" {item}")
            line.gap(" ")
        else:
            line.sign(item)
