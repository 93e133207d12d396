"""Values that must agree with each other."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from qtymark.base.errors import UnreadableError
from qtymark.base.findings import Edit, Fault
from qtymark.base.words import Words
from qtymark.rules.rule import Case, rule
from qtymark.syntax.sharing import share_units
from qtymark.syntax.tree import Factor, Formula, Measure, Series, Statement, Term
from qtymark.typeset.statements import source_text
from qtymark.units.calc.convert import Converter
from qtymark.units.calc.digits import significant_figures
from qtymark.units.calc.scales import scales_of
from qtymark.units.calc.verify import agree, comparable, is_relative, readings

_MISMATCH = Words('"{first}" and "{second}" have different dimensions; correct one of the units')
_NO_UNIT = Words('"{second}" has no unit; write "{right}"')
_UNEQUAL = Words('"{first}" is not "{second}"')
_UNEQUAL_RIGHT = Words('"{first}" is not "{second}"; write "{right}"')
_LEAST_FIGURES = 3
# Each value is compared with those before it, which in a very long chain would take too long.
_LONGEST_CHAIN = 12


def _has_one_meaning(factor: Factor) -> bool:
    return factor.is_number or (factor.ref is not None and not factor.ref.rivals)


def _is_checkable(case: Case) -> bool:
    return not case.claimed and all(_has_one_meaning(factor) for factor in case.symbols)


def _text(case: Case, term: Term) -> str:
    return source_text(Statement((term,)), case.profile)


def _pairs_within(series: Series, *, in_equation: bool) -> Iterator[tuple[Measure, Measure]]:

    if series.kind == "range":
        yield series.values[0].parts[0], series.values[1].parts[0]
    for value in series.values:
        yield from ((value.parts[0], spread) for spread in value.tolerance if not is_relative(spread, value))
        # The annexes write products of units so: 1 C = 1 A 1 s.
        if not (in_equation and all(part.number.integer == "1" for part in value.parts)):
            yield from pairwise(value.parts)


def _is_zero(term: Term) -> bool:
    """A bare zero fits any dimension: 0 < x < 5 m."""
    return isinstance(term, Series) and all(
        not m.unit and m.number.integer + m.number.fraction == "0" for m in term.measures
    )


def _mismatch(case: Case, one: Measure, other: Measure, series: Series) -> Fault:
    first, second = (_text(case, Formula((measure,))) for measure in (one, other))
    last = series.measures[-1]
    if one.unit and not other.unit and not last.unit:
        unit = " " + case.source[one.unit.start : one.unit.end]
        right = case.source[: last.end] + unit + case.source[last.end :]
        return case.fault(_NO_UNIT.fill(second=second, right=right), Edit(last.end, last.end, unit))
    return case.fault(_MISMATCH.fill(first=first, second=second))


@rule("dimension-mismatch", "roles", {"1 N = 1 J": "1 N m = 1 J", "5 m .. 3 s": "5 m .. 30 m"})
def dimension_mismatch(case: Case) -> Iterator[Fault]:
    """The sides of an equation, the ends of a range, a value and its uncertainty, and the source and target
    of a conversion have one dimension. Levels, currencies, undefined units and symbols with several
    meanings are not judged."""
    if case.is_one_value or not _is_checkable(case):
        return

    scales = scales_of(case.lexicon)
    statement = share_units(case.statement)
    for series in statement.series():
        for pair in _pairs_within(series, in_equation=bool(statement.relations)):
            one, other = (scales.of_unit(measure.unit) for measure in pair)
            if comparable(one, other) and one.dimension != other.dimension:
                yield _mismatch(case, *pair, series)
                return
    valued = [term for term in statement.terms if isinstance(term, Series | Formula) and not _is_zero(term)]
    for left, right in pairwise(valued):
        sides = [(a.scale, b.scale) for a in readings(left, scales)[0] for b in readings(right, scales)[0]]
        if all(comparable(one, other) and one.dimension != other.dimension for one, other in sides):
            yield case.fault(_MISMATCH.fill(first=_text(case, left), second=_text(case, right)))
            return


@rule("unequal", "roles", {"1 kWh = 3.6 kJ": "1 kWh = 3600 kJ"}, stops=False)
def unequal(case: Case) -> Iterator[Fault]:
    """Values joined by = or ≈ agree if they can be the same within the rounding of their last printed digits.
    An equation in °C holds if it is true of a temperature or of an interval."""
    if not case.statement.relations or not _is_checkable(case):
        return

    statement = share_units(case.statement)
    amounts = [readings(term, scales_of(case.lexicon)) for term in statement.terms]
    for left, right in combinations(range(len(amounts)), 2):
        equated = right - left <= _LONGEST_CHAIN and set(statement.relations[left:right]) <= {"=", "≈"}
        if not equated or len(amounts[left]) != len(amounts[right]):
            continue
        for ones, others in zip(amounts[left], amounts[right], strict=True):
            pairs = [(a, b) for a in ones for b in others if a.scale.dimension == b.scale.dimension]
            if pairs and not any(agree(a, b) for a, b in pairs):
                yield _unequal(case, statement.terms[left], statement.terms[right])
                return


def _unequal(case: Case, left: Term, right: Term) -> Fault:

    texts = {"first": _text(case, left), "second": _text(case, right)}
    if isinstance(left, Series) and isinstance(right, Series) and left.kind != "product":
        first, last = right.measures[0], right.measures[-1]
        plain = (
            not (right.bracketed or right.values[0].bracketed)
            and len(right.values[0].parts) == 1
            and not right.values[0].is_diameter
        )
        if plain and first.unit:
            figures = max(significant_figures(first.number), _LEAST_FIGURES)
            converter = Converter(
                scales_of(case.lexicon),
                first.unit,
                "",
                "half-up",
                least_figures=figures,
                difference=case.statement.is_difference,
            )
            try:
                text = _text(case, converter.series(left._replace(comparator="")))
            except UnreadableError:
                return case.fault(_UNEQUAL.fill(**texts))
            return case.fault(_UNEQUAL_RIGHT.fill(**texts, right=text), Edit(first.number.start, last.end, text))
    return case.fault(_UNEQUAL.fill(**texts))
