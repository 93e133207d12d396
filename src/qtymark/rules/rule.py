"""What a rule is, and what it is shown of a quantity."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from qtymark.base.findings import REPAIRED, Edit, Fault
from qtymark.base.words import Words
from qtymark.syntax.tree import Factor, Statement
from qtymark.units.profile import Profile
from qtymark.units.resolve import split_product

Scope: TypeAlias = Literal["roles", "prose", "roles and prose"]
Mode: TypeAlias = Literal["qty", "num", "unit", "spell", "prose"]

_OR = Words('{message} or "{other}"')


class Case:
    """One quantity under examination. A symbol is `claimed` by the first rule that can explain it."""

    def __init__(self, source: str, statement: Statement, profile: Profile, mode: Mode) -> None:
        self.source = source
        self.statement = statement
        self.profile = profile
        self.lexicon = profile.lexicon
        self.mode = mode
        self.prose = mode == "prose"
        self.measures = statement.measures()
        self.units = statement.units()
        self.groups = [group for unit in self.units for group in unit.groups()]
        self.symbols = [f for group in self.groups for f in group.factors if isinstance(f.base, str)]
        self._lettered = [factor for factor in self.symbols if factor.ref or not factor.is_number]
        self._unresolved = [factor for factor in self._lettered if factor.ref is None]
        self.claimed: set[int] = set()
        self.is_one_value = len(self.measures) < 2 and len(statement.terms) < 2
        # Symbols with only a space or a low dot between them, which may be the two words of one.
        self._neighbours = [
            (first, second, first.base.rstrip("."), second.base.rstrip("."))
            for group in self.groups
            for first, second in pairwise(group.factors)
            if second.joiner in (" ", ".") and first.exponent == 1
            if isinstance(first.base, str) and isinstance(second.base, str)
        ]
        # The rule that is running.
        self.rule = ""

    def fault(self, message: Words, *edits: Edit, safe: bool = False, provision: str | None = None) -> Fault:
        """A fault of the rule that is running."""
        return Fault(self.rule, message, edits, safe, provision)

    def typed(self, factor: Factor) -> str:
        return self.source[factor.start : factor.base_end]

    def unclaimed(self) -> Iterator[Factor]:
        return (factor for factor in self._lettered if factor.start not in self.claimed)

    def unknown(self) -> Iterable[tuple[Factor, str]]:
        """Each symbol that is no unit and has no explanation yet, without any full stop after it."""
        if not self._unresolved:
            return ()
        return ((f, str(f.base).rstrip(".")) for f in self._unresolved if f.start not in self.claimed)

    def neighbours(self) -> Iterable[tuple[Factor, Factor, str, str]]:
        """Unclaimed symbols with only a space between them, and their text without any full stop."""
        if not self._neighbours:
            return ()
        return (pair for pair in self._neighbours if pair[0].start not in self.claimed)

    def reads_as_product(self, factor: Factor) -> bool:
        """True of kms⁻¹ and kmh⁻¹, where the exponent belongs to the last letter alone."""
        return factor.exponent < 0 and split_product(str(factor.base).rstrip("."), self.lexicon) is not None

    def fitted(self, unit: str, first: Factor, last: Factor) -> str:
        """A unit to stand in place of some symbols, in brackets where its neighbours would split it."""
        factors = next(group.factors for group in self.groups if first in group.factors)
        bound = first.joiner == "/" or self.source.endswith("√", 0, first.start)
        if "/" in unit:
            divides = any(other.joiner == "/" for other in factors if other.start < first.start)
            multiplied = any(other.joiner != "/" for other in factors if other.start > last.start)
            return f"({unit})" if bound or divides or multiplied else unit
        return f"({unit})" if bound and (" " in unit or "·" in unit) else unit

    def claim(
        self,
        factor: Factor,
        message: Words,
        right: str | None,
        *,
        safe: bool = False,
        through: Factor | None = None,
        provision: str | None = None,
        rivals: Sequence[str] = (),
    ) -> Fault:
        """Report a symbol, or the symbols `through` another, and say what to write in their place.

        `rivals` are other readings; without `right` none of them is the likeliest.
        """
        end = (through or factor).base_end
        self.claimed |= {other.start for other in self.symbols if factor.start <= other.start < end}
        typed = self.source[factor.start : end]
        readings = [right, *rivals] if right else rivals
        edits = (Edit(factor.start, end, right),) if right else ()
        return Fault(
            self.rule,
            with_choices(message.fill(typed=typed, right=next(iter(readings), None)), readings[1:]),
            edits,
            safe,
            provision,
            rivals=tuple((Edit(factor.start, end, rival),) for rival in rivals),
            meant=edits,
            reworded=None if rivals else message.fill(typed=typed, right=REPAIRED),
        )


def with_choices(message: Words, others: Sequence[str]) -> Words:
    """A message that ends with its remedy, and then the other remedies."""
    for other in others:
        message = _OR.fill(message=message, other=other)
    return message


Check: TypeAlias = Callable[[Case], Iterable[Fault]]


class Rule(NamedTuple):
    """`examples` pairs wrong with right, under `example_options`. A fault of a rule that `stops` leaves a
    role as it was typed."""

    name: str
    scope: Scope
    explanation: str
    examples: tuple[tuple[str, str], ...]
    example_options: dict[str, str]
    stops: bool
    check: Check


RULES: dict[str, Rule] = {}


def rule(
    name: str, scope: Scope, examples: dict[str, str], *, stops: bool = True, **example_options: str
) -> Callable[[Check], Check]:
    """Declare a rule; its docstring is its explanation. Rules run in the order of their declaration."""

    def register(check: Check) -> Check:
        explanation = " ".join((check.__doc__ or "").split())
        RULES[name] = Rule(name, scope, explanation, tuple(examples.items()), example_options, stops, check)
        return check

    return register


def report(case: Case, start: int, end: int, message: Words, right: str, *, safe: bool) -> Fault:
    """A fault whose fix replaces one stretch of the source."""
    typed = case.source[start:end]
    fault = case.fault(message.fill(typed=typed, right=right), Edit(start, end, right), safe=safe)
    return fault._replace(reworded=message.fill(typed=typed, right=REPAIRED))
