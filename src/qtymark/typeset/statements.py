"""Lays out values, series, formulas and equations on a line."""

from collections.abc import Iterable
from itertools import repeat

from qtymark.base.characters import EN_DASH
from qtymark.syntax.tree import Formula, Measure, Series, Statement, Symbol, Unit, Value
from qtymark.typeset.line import Line
from qtymark.typeset.numbers import number_runs, spoken_number
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.units import symbol_runs
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile

_SPACED_OPERATORS = ("·", "×", ":")
_LONGEST_UNBROKEN_PRODUCT = 2


def typeset(statement: Statement, profile: Profile, *, spelled: bool = False, also: Statement | None = None) -> Runs:
    """The runs of a statement, with `also` after it in brackets."""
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
        values = (values[0]._replace(parts=(Measure(values[0].parts[0].number),)), values[1])
    for index, value in enumerate(values):
        by_word = False
        if index:
            signed = bool(series.values[1].parts[0].number.sign)
            kind = "bracketed list" if series.bracketed and series.kind == "list" else series.kind
            by_word = add_separator(kind, index, len(values), line, signed=signed)
        # Polish "do" and "około" govern the genitive: 2 do 4 metrów.
        _value(value, line, "genitive" if by_word or (line.spelled and series.comparator == "≈") else "")
    if series.bracketed and not line.spelled:
        _close(last, line)


def _share_one_unit(values: tuple[Value, ...]) -> bool:
    return all(len(value.measures) == 1 for value in values) and _in_one_unit(value.parts[0] for value in values)


def _in_one_unit(measures: Iterable[Measure]) -> bool:
    units = (measure.unit for measure in measures)
    return len({tuple((f.ref or f.base, f.exponent) for f in unit.powers()) if unit else None for unit in units}) == 1


def add_separator(kind: str, index: int, count: int, line: Line, *, signed: bool) -> bool:
    """Print what stands before a value of a series, and tell whether it was the word of a range."""
    profile = line.profile
    locale = profile.locale
    if kind == "product":
        line.sign(" × ")
        if count > _LONGEST_UNBROKEN_PRODUCT:
            line.gap("")
    elif kind == "bracketed list":
        line.gap("; ")
    elif kind == "list":
        line.gap(locale.last_in_list if index == count - 1 else ", ")
    else:
        # A dash before a sign would read as one long minus.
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

    return value._replace(parts=strip(value.parts), tolerance=strip(value.tolerance), bracketed=False)


def _close(shared: Measure, line: Line) -> None:
    line.sign(")")
    if shared.number.power is not None and shared.number.integer:
        line.power(shared.number.power)
    if shared.unit:
        line.unit(shared.unit, shared.number)


def _value(value: Value, line: Line, case: str = "") -> None:
    has_one_unit = len(value.parts) == 1 and bool(value.tolerance) and _in_one_unit(value.measures)
    # Labelled uncertainties are easier to read with their unit once, after a bracket.
    if value.bracketed or (has_one_unit and value.labels and value.parts[0].unit):
        last = value.measures[-1]
        if len({measure.number.power for measure in value.measures}) > 1:
            last = Measure(last.number._replace(power=None), last.unit)
        line.sign("(")
        _value(_stripped(value, last), line)
        _close(last, line)
    elif value.deviates and value.labels:
        _nominal(value, line, case)
        _budget(value, line)
    elif value.deviates and has_one_unit:
        _nominal(value._replace(parts=(Measure(value.parts[0].number),)), line, case)
        _deviations(value, line)
    else:
        _nominal(value, line, case)
        signs = (" ", "/") if value.deviates else repeat(" ± ")
        for sign, tolerance, label in zip(signs, value.tolerance, value.labels or repeat(""), strict=False):
            line.sign(sign)
            line.measure(tolerance, case)
            if label:
                line.sign(f" ({label})")


def _nominal(value: Value, line: Line, case: str) -> None:
    """The value without its tolerances."""
    fit = value.fit
    if value.is_diameter:
        line.sign("⌀")
    for index, (number, unit) in enumerate(value.parts):
        if index:
            line.sign(" ")
        line.number(number)
        if fit and not fit.follows_unit and not index:
            line.sign(f" {fit.classes}")
        if unit:
            line.unit(unit, number, case=case)
        if fit and fit.follows_unit and not index:
            line.sign(f" {fit.classes}")


def _budget(value: Value, line: Line) -> None:
    """Labelled uncertainties, some with two sides."""
    for index, (spread, label) in enumerate(zip(value.tolerance, value.labels, strict=True)):
        if spread.number.sign == "±":
            line.sign(" ± ")
            line.number(spread.number._replace(sign=""))
        elif label:
            _deviations(value._replace(tolerance=value.tolerance[index - 1 : index + 1]), line)
        if label:
            line.sign(f" ({label})")
    number, unit = value.tolerance[-1]
    if unit:
        line.unit(unit, number)


def _deviations(value: Value, line: Line) -> None:
    """Two deviations are stacked. One stays on the line, where it cannot be taken for an exponent."""
    profile = line.profile
    numbers = [tolerance.number for tolerance in value.tolerance]
    if len(numbers) == 1:
        line.sign(" ")
        line.number(numbers[0])
    else:
        upper, lower = (number_runs(number, profile) for number in numbers)
        inline = (Run("upright", profile.space), *upper, Run("upright", "/"), *lower)
        speech = "".join(" " + spoken_number(number, profile) for number in numbers) if line.speaks else ""
        line.add((Run("stack", "", (upper, lower, inline)),), speech)
    if unit := value.parts[0].unit:
        line.unit(unit, numbers[-1])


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
