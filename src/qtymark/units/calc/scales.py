"""The exact size and dimension of a unit."""

from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from qtymark.base.characters import MINUS
from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.refs import UnitKind, UnitRef
from qtymark.syntax.statements import parse_statement
from qtymark.syntax.tree import Exponent, Formula, Measure, Number, Series, Unit
from qtymark.units.lexicon import Lexicon
from qtymark.units.resolve import resolve_statement

Dimension: TypeAlias = frozenset[tuple[str, Exponent]]

# One fraction stands for π everywhere, so it cancels exactly between units of angle. Its 80 digits are
# more than any result may be rounded to.
PI = Fraction("3.1415926535897932384626433832795028841971693993751058209749445923078164062862089")
_ROOT_PRECISION = Context(prec=80)
_MOST_BITS = 200_000

_UNKNOWN = Words('"{symbol}" is not a known unit')
_CIRCULAR = Words('"{symbol}" is defined by itself')
_NO_VALUE = Words('"{text}" is not one value above zero')
_TOO_LARGE = Words("the exponents are too large to compute with")
_BY_ZERO = Words("the formula divides by zero")


class Scale(NamedTuple):
    """`factor` times base units. `opaque` is set if a unit in it has no known size, as a level or a currency.

    `angles` is the power to which a plane angle is in it, and `turns` that of a revolution or a cycle.
    """

    factor: Fraction = Fraction(1)
    dimension: Dimension = frozenset()
    turns: Exponent = 0
    angles: Exponent = 0
    opaque: bool = False

    def times(self, other: "Scale") -> "Scale":
        powers = dict(self.dimension)
        for base, exponent in other.dimension:
            powers[base] = powers.get(base, 0) + exponent
        factor = self.factor * other.factor
        if max(factor.numerator.bit_length(), factor.denominator.bit_length()) > _MOST_BITS:
            raise UnreadableError(_TOO_LARGE)
        return Scale(
            factor,
            frozenset(item for item in powers.items() if item[1]),
            self.turns + other.turns,
            self.angles + other.angles,
            self.opaque or other.opaque,
        )

    def raised(self, exponent: Exponent) -> "Scale":
        if self.factor == 0 and exponent < 0:
            raise UnreadableError(_BY_ZERO)
        if max(self.factor.numerator, self.factor.denominator).bit_length() * abs(exponent.numerator) > _MOST_BITS:
            raise UnreadableError(_TOO_LARGE)
        factor = self.factor**exponent.numerator
        if exponent.denominator != 1:
            ratio = _ROOT_PRECISION.divide(Decimal(factor.numerator), Decimal(factor.denominator))
            root = _ROOT_PRECISION.power(ratio, _ROOT_PRECISION.divide(1, exponent.denominator))
            factor = Fraction(Context(prec=70).plus(root))
        dimension = frozenset((base, power * exponent) for base, power in self.dimension)
        return self._replace(
            factor=factor, dimension=dimension, turns=self.turns * exponent, angles=self.angles * exponent
        )

    def beside(self, other: "Scale") -> Fraction:
        """The factor to compare with `other`: a turn is 2π where the other has an angle for it, else a count."""
        turns = self.turns - other.turns
        if turns > 0 and turns == other.angles - self.angles:
            return self.factor * Scale(2 * PI).raised(turns).factor
        return self.factor


def value_of(number: Number) -> Fraction:
    """The exact value of typed digits."""
    if number.vulgar:
        size = int(number.integer or 0) + Fraction(number.vulgar)
    else:
        size = int(number.integer + number.fraction or 1) * Fraction(10) ** last_place(number)
    return -size if number.sign == MINUS else size


def last_place(number: Number) -> int:
    """The power of ten of the last printed digit."""
    return (number.power or 0) - len(number.fraction)


def concise_uncertainties(number: Number) -> list[Number]:
    """The 35 of 100.047(35) as the number 0.035, and likewise any further one."""
    return [_uncertainty(digits, number) for digits in (number.concise, *number.further) if digits]


def _uncertainty(digits: str, number: Number) -> Number:
    integer, marker, fraction = digits.partition(".")
    if not marker:
        padded = integer.zfill(len(number.fraction) + 1)
        cut = len(padded) - len(number.fraction)
        integer, fraction = padded[:cut], padded[cut:]
    return Number("", integer, fraction, number.power)


class Scales:
    """Gives the scale of any unit, measure or formula under one lexicon."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self._known: dict[str, Scale] = {}
        self._open: set[str] = set()

    def of_unit(self, unit: Unit | None) -> Scale:
        scale = Scale()
        for factor in unit.powers() if unit else ():
            if factor.ref is None and not factor.is_number:
                raise UnreadableError(_UNKNOWN.fill(symbol=factor.base), "unknown-unit")
            simple = self.of_ref(factor.ref) if factor.ref else Scale(Fraction(str(factor.base)))
            scale = scale.times(simple.raised(factor.exponent))
        return scale

    def of_ref(self, ref: UnitRef) -> Scale:
        scale = self._of_kind(ref.kind)
        return (
            scale._replace(factor=scale.factor * Fraction(ref.prefix.radix) ** ref.prefix.power)
            if ref.prefix
            else scale
        )

    def zero(self, unit: Unit | None) -> Fraction:
        """Where the unit's scale starts, in base units: 273.15 for °C."""
        ref = unit.sole if unit else None
        return self.of_text(ref.kind.zero).factor if ref and ref.kind.zero else Fraction(0)

    def of_measure(self, measure: Measure) -> Scale:
        return self.of_unit(measure.unit).times(Scale(value_of(measure.number)))

    def of_formula(self, formula: Formula) -> Scale:
        """Signs apply from left to right; a value with its unit, or a bracket with its unit, is one operand."""
        stack: list[tuple[Scale, bool]] = []
        total, divides = Scale(), False
        for item in formula.items:
            if item in ("(", "["):
                stack.append((total, divides))
                total, divides = Scale(), False
            elif item in ("/", ":", "·", "×", " "):
                divides = item in ("/", ":")
            else:
                if item in (")", "]"):
                    operand = total
                    total, divides = stack.pop()
                elif isinstance(item, Unit):
                    # The unit of `π/2 rad` or `(1/60) s` stands outside the division.
                    operand, divides = self.of_unit(item), divides and bool(stack)
                else:
                    operand = self.of_measure(item) if isinstance(item, Measure) else Scale(PI)
                total = total.times(operand.raised(-1) if divides else operand)
        return total

    def _of_kind(self, kind: UnitKind) -> Scale:
        if kind.id not in self._known:
            if kind.equals is None:
                scale = Scale(Fraction(1), frozenset({(kind.id, 1)}), opaque="base" not in kind.traits)
            elif kind.id in self._open:
                raise UnreadableError(_CIRCULAR.fill(symbol=kind.symbols[0]))
            else:
                self._open.add(kind.id)
                try:
                    scale = self.of_text(kind.equals)
                finally:
                    self._open.discard(kind.id)
            self._known[kind.id] = scale._replace(
                turns=1 if "turn" in kind.traits and not scale.angles else scale.turns,
                angles=1 if "angle" in kind.traits else scale.angles,
            )
        return self._known[kind.id]

    def of_text(self, text: str) -> Scale:
        """The scale of a definition, which may be written whole, as `1 kgf = 9.80665 N`."""
        term = resolve_statement(parse_statement(text.rpartition("=")[2]), self.lexicon).terms[0]
        if isinstance(term, Unit):
            return self.of_unit(term)
        scale = Scale(Fraction(0))
        if isinstance(term, Formula):
            scale = self.of_formula(term)
        elif isinstance(term, Series) and len(term.measures) == 1:
            scale = self.of_measure(term.measures[0])
        if scale.factor <= 0:
            raise UnreadableError(_NO_VALUE.fill(text=text))
        return scale


@lru_cache(32)
def scales_of(lexicon: Lexicon) -> Scales:
    return Scales(lexicon)
