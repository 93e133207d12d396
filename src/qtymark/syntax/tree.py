"""What the parser makes of a quantity. Positions are offsets into its source."""

from collections.abc import Callable
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from qtymark.syntax.refs import UnitRef

Exponent: TypeAlias = int | Fraction
SeriesKind: TypeAlias = Literal["single", "range", "product", "list"]


class Number(NamedTuple):
    """Digits as typed. A bare power of ten has neither `integer` nor `fraction`, and nor has a bare 3/4."""

    sign: str
    integer: str
    fraction: str = ""
    power: int | None = None
    concise: str = ""
    marker: str = ""
    start: int = 0
    end: int = 0
    # The concise uncertainties after the first: the 3 of 7.1(2)(3).
    further: tuple[str, ...] = ()
    # The "1/2" of 1 1/2.
    vulgar: str = ""


class Factor(NamedTuple):
    """A symbol or a bracketed group, with the sign that joins it to the factor before."""

    joiner: str
    base: "str | Unit"
    exponent: Exponent = 1
    ref: UnitRef | None = None
    start: int = 0
    base_end: int = 0
    end: int = 0

    @property
    def is_number(self) -> bool:
        """True of the 1 in `1/min` and the 100 in `L/100 km`."""
        return self.ref is None and isinstance(self.base, str) and self.base.isdigit()

    def meaning(self, ref: UnitRef) -> "Factor":
        """The same symbol, as this unit."""
        return Factor(self.joiner, self.base, self.exponent, ref, self.start, self.base_end, self.end)


class Unit(NamedTuple):
    factors: tuple[Factor, ...]
    start: int = 0
    end: int = 0
    named: bool = False

    def groups(self) -> list["Unit"]:
        """This unit and every bracketed group inside it."""
        groups = [self]
        for factor in self.factors:
            if not isinstance(factor.base, str):
                groups += factor.base.groups()
        return groups

    def powers(self) -> list[Factor]:
        """The unit as a product of powers, with no brackets and no solidus."""
        flat = []
        sign = 1
        for factor in self.factors:
            if factor.joiner == "/":
                sign = -1
            for inner in [factor._replace(exponent=1)] if isinstance(factor.base, str) else factor.base.powers():
                if inner.base != "1":
                    flat.append(inner._replace(joiner=" ", exponent=inner.exponent * factor.exponent * sign))
        return flat

    def symbols(self) -> list[Factor]:
        """Each factor that is no group, those inside brackets too."""
        symbols = []
        for factor in self.factors:
            symbols += [factor] if isinstance(factor.base, str) else factor.base.symbols()
        return symbols

    def refs(self) -> list[UnitRef]:
        return [factor.ref for factor in self.symbols() if factor.ref]

    @property
    def sole(self) -> UnitRef | None:
        """The unit, if it is one symbol to the first power."""
        first = self.factors[0]
        alone = len(self.factors) == 1 and first.exponent == 1 and first.joiner != "/"
        return first.ref if alone else None


def product_of(powers: list[Factor]) -> Unit:
    return Unit(tuple(factor._replace(joiner=" " if index else "") for index, factor in enumerate(powers)))


def quotient_of(powers: list[Factor]) -> Unit:
    """The powers with one solidus, where there is something to put on both sides of it."""
    above = [factor for factor in powers if factor.exponent > 0]
    below = [factor._replace(exponent=-factor.exponent) for factor in powers if factor.exponent < 0]
    if not above or not below:
        return product_of(powers)
    divisor = below[0]._replace(joiner="/") if len(below) == 1 else Factor("/", product_of(below))
    return Unit((*product_of(above).factors, divisor))


class Measure(NamedTuple):
    number: Number
    unit: Unit | None = None

    @property
    def end(self) -> int:
        return self.unit.end if self.unit else self.number.end


class Fit(NamedTuple):
    """The tolerance class of `25 H7`, or the two classes of `25 H7/g6`."""

    classes: str
    follows_unit: bool = False


class Value(NamedTuple):
    """One value: several `parts` in `1 h 30 min`, and a `tolerance` for each ±.

    If it `deviates`, the tolerances are one or two signed deviations, as in `25 +0.2 -0.1 mm`. In the bracketed
    form `(1.2 ± 0.1) × 10³ m` every number carries the power and the unit.
    """

    parts: tuple[Measure, ...]
    tolerance: tuple[Measure, ...] = ()
    bracketed: bool = False
    deviates: bool = False
    # For each tolerance, a word such as "stat", or "". Empty if none has one. Where the value also deviates, each
    # word closes a pair of deviations, or one number with the sign ±.
    labels: tuple[str, ...] = ()
    is_diameter: bool = False
    fit: Fit | None = None

    @property
    def measures(self) -> tuple[Measure, ...]:
        return self.parts + self.tolerance

    def with_measures(self, parts: tuple[Measure, ...], tolerance: tuple[Measure, ...]) -> "Value":
        """The same form with other numbers or units."""
        return Value(parts, tolerance, self.bracketed, self.deviates, self.labels, self.is_diameter, self.fit)


class Series(NamedTuple):
    """One value, or several that form a range, a product or a list."""

    values: tuple[Value, ...]
    kind: SeriesKind = "single"
    comparator: str = ""
    bracketed: bool = False

    @property
    def measures(self) -> list[Measure]:
        return [measure for value in self.values for measure in value.measures]


class Symbol(NamedTuple):
    """A quantity symbol, such as the left side of `T_max = 5 K` or `w(Cu) = 2 %`."""

    letters: str
    subscript: str = ""
    argument: str = ""
    exponent: str = ""


class Formula(NamedTuple):
    """Arithmetic on values, such as `(π/180) rad`. Strings are operators, brackets and π."""

    items: tuple[Measure | Unit | str, ...]


Term: TypeAlias = Series | Symbol | Formula | Unit


class Statement(NamedTuple):
    """Terms with a relation between each two."""

    terms: tuple[Term, ...]
    relations: tuple[str, ...] = ()

    def series(self) -> list[Series]:
        return [term for term in self.terms if isinstance(term, Series)]

    def measures(self) -> list[Measure]:
        """Each number with its unit, in the order of the source."""
        found: list[Measure] = []
        for term in self.terms:
            if isinstance(term, Series):
                for value in term.values:
                    found += value.parts + value.tolerance
            elif isinstance(term, Formula):
                found += [item for item in term.items if isinstance(item, Measure)]
        return found

    def units(self) -> list[Unit]:
        """Each unit as often as it was typed."""
        found = {(unit.start, unit.end): unit for _, unit in self.measures() if unit}
        for term in self.terms:
            if isinstance(term, Unit):
                found[term.start, term.end] = term
            elif isinstance(term, Formula):
                found |= {(item.start, item.end): item for item in term.items if isinstance(item, Unit)}
        return list(found.values())

    def symbols(self) -> list[Factor]:
        return [factor for unit in self.units() for factor in unit.symbols()]

    @property
    def is_difference(self) -> bool:
        """True of `ΔT = 10 K`, which converts as an interval."""
        return any(isinstance(term, Symbol) and term.letters.startswith(("Δ", "δT", "δt", "δθ")) for term in self.terms)

    def map_units(self, change: Callable[[Unit], Unit]) -> "Statement":
        """The statement with `change` made to each unit."""
        return Statement(tuple([_map_term(term, change) for term in self.terms]), self.relations)


def _map_term(term: Term, change: Callable[[Unit], Unit]) -> Term:
    if isinstance(term, Series):
        values = [v.with_measures(_map(v.parts, change), _map(v.tolerance, change)) for v in term.values]
        return Series(tuple(values), term.kind, term.comparator, term.bracketed)
    if isinstance(term, Formula):
        return Formula(tuple([_map_item(item, change) for item in term.items]))
    return change(term) if isinstance(term, Unit) else term


def _map(measures: tuple[Measure, ...], change: Callable[[Unit], Unit]) -> tuple[Measure, ...]:
    return measures and tuple([Measure(number, unit and change(unit)) for number, unit in measures])


def _map_item(item: Measure | Unit | str, change: Callable[[Unit], Unit]) -> Measure | Unit | str:
    if isinstance(item, Measure):
        return Measure(item.number, item.unit and change(item.unit))
    return change(item) if isinstance(item, Unit) else item
