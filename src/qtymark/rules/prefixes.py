"""Prefixes that stand alone, come in pairs, or sit on a unit that takes none."""

from collections.abc import Iterator

from qtymark.base.characters import RAISE
from qtymark.base.findings import Edit, Fault
from qtymark.base.words import Words
from qtymark.rules.rule import Case, rule
from qtymark.rules.slips import is_joined_product
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Factor
from qtymark.units.lexicon import Lexicon

_LONE = Words('the prefix "{typed}" stands alone; put a unit after it, or write "{times} 10{power}"')
_LONE_LETTER = Words('the prefix "{typed}" stands alone; put a unit after it')
# Only these are used for numbers. Any other lone prefix has lost its unit: 5 μ, 100 n.
_MULTIPLIERS = ("k", "M", "G")
_COMPOUND = Words('"{typed}" has two prefixes; write "{right}"')
_COMPOUND_NO_PREFIX = Words('"{typed}" has two prefixes; write one prefix and a power of ten')
_NOT_ALLOWED = Words('"{typed}" has a prefix, and "{stem}" takes none; write "{times} 10{power} {stem}"')


def claim_as_power_of_ten(
    case: Case, factor: Factor, message: Words, power: int, stem: str = "", provision: str | None = None
) -> Fault:
    """Report a multiplier. Where it directly follows one plain number, the fix makes it a power of ten."""
    times, raised = case.profile.times, str(power).translate(RAISE)
    fault = case.claim(factor, message.fill(stem=stem, times=times, power=raised), None, provision=provision)
    if len(case.measures) == 1:
        number, unit = case.measures[0]
        if unit and unit.start == factor.start and number.power is None and factor.exponent == 1:
            edit = Edit(number.end, factor.base_end, f" {times} 10{raised}{' ' * bool(stem)}{stem}")
            return fault._replace(edits=(edit,))
    return fault


@rule("lone-prefix", "roles and prose", {"5 M/m³": "5 × 10⁶/m³"})
def lone_prefix(case: Case) -> Iterator[Fault]:
    """A prefix is not a number: it needs a unit after it."""
    for factor in case.unclaimed():
        if factor.ref and not (factor.ref.rivals and _counts_things_in_space(case, factor)):
            continue
        token = str(factor.base).rstrip(".")
        if (prefix := case.lexicon.prefixes.get(token)) is None:
            continue
        if token in _MULTIPLIERS:
            yield claim_as_power_of_ten(case, factor, _LONE, prefix.power)
        elif not case.lexicon.meanings(token):
            yield case.claim(factor, _LONE_LETTER, None)


def _counts_things_in_space(case: Case, factor: Factor) -> bool:
    """True of M/m³: no concentration or field is divided by an area or a volume."""
    powers = next(unit for unit in case.units if unit.start <= factor.start < unit.end).powers()
    divisor = powers[-1]
    return (
        len(powers) == 2 and divisor.exponent < -1 and divisor.ref is not None and "length" in divisor.ref.kind.traits
    )


def split_prefixes(token: str, lexicon: Lexicon) -> tuple[int, UnitRef] | None:
    """The power of the outer prefix of `mμm`, and the prefixed unit after it."""
    prefix, inner = lexicon.prefix(token[:1]), lexicon.lookup(token[1:])
    if prefix and inner and inner.prefix and inner.prefix.radix == 10 and lexicon.is_usual(inner):
        return prefix.power, inner
    return None


@rule("compound-prefix", "roles and prose", {"1 μkg": "1 mg", "1 mμm": "1 nm"})
def compound_prefix(case: Case) -> Iterator[Fault]:
    """A unit takes one prefix. Multiples of the kilogram are built on the gram."""
    lexicon = case.lexicon
    for factor, token in case.unknown():
        split = split_prefixes(token, lexicon)
        if (
            split is None
            or lexicon.is_unit_anywhere(token)
            or is_joined_product(token)
            or case.reads_as_product(factor)
        ):
            continue
        outer, inner = split
        power = outer + (inner.prefix.power if inner.prefix else 0)
        symbols = {prefix.power: prefix.symbol for prefix in lexicon.prefixes.values()} | {0: ""}
        right = symbols[power] + inner.stem if power in symbols else None
        provision = case.profile.edition.provisions.get("prefixed-kilogram") if inner.symbol == "kg" else None
        yield case.claim(factor, _COMPOUND if right else _COMPOUND_NO_PREFIX, right, provision=provision)


@rule("prefix-not-allowed", "roles and prose", {"2 kmin": "2 × 10³ min", "3 kha": "3 × 10³ ha"}, locale="pl")
def prefix_not_allowed(case: Case) -> Iterator[Fault]:
    """Each edition lists units that take no prefix, such as the minute, the hour and the hectare."""
    lexicon = case.lexicon
    for factor in case.unclaimed():
        ref = factor.ref
        if ref is None:
            # The lexicon builds no prefixed form of the signs ′, ″ and %.
            token = str(factor.base)
            bare, prefix = lexicon.lookup(token[1:]), lexicon.prefix(token[:1])
            ref = UnitRef(bare.kind, prefix, token) if bare and prefix and not bare.prefix else None
        if ref and ref.prefix and (provision := case.profile.edition.no_prefix.get(ref.kind.id)):
            stem = ref.stem or case.typed(factor)
            yield claim_as_power_of_ten(case, factor, _NOT_ALLOWED, ref.prefix.power, stem, provision)
