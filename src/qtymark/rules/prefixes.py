"""Prefixes that stand alone, come in pairs, or sit on a unit that takes none."""

from collections.abc import Iterator

from qtymark.editions.lexicon import Lexicon
from qtymark.model.characters import RAISE
from qtymark.model.findings import Edit, Fault
from qtymark.model.syntax import Factor
from qtymark.model.units import UnitRef
from qtymark.model.words import Words
from qtymark.rules.rule import Case, rule
from qtymark.rules.slips import slips

_LONE = Words(
    'the prefix "{{typed}}" stands alone; put a unit after it, or write "{times} 10{power}"',
    "przedrostek „{{typed}}” stoi sam; dopisz do niego jednostkę albo napisz „{times} 10{power}”",
)
_COMPOUND = Words('"{typed}" has two prefixes; write "{right}"', "„{typed}” ma dwa przedrostki; napisz „{right}”")
_COMPOUND_NO_PREFIX = Words(
    '"{typed}" has two prefixes; write one prefix and a power of ten',
    "„{typed}” ma dwa przedrostki; użyj jednego przedrostka i potęgi dziesięciu",
)
_NOT_ALLOWED = Words(
    '"{{typed}}" has a prefix, and "{stem}" takes none; write "{times} 10{power} {stem}"',
    "„{{typed}}” ma przedrostek, a „{stem}” go nie przyjmuje; napisz „{times} 10{power} {stem}”",
)


def as_power_of_ten(case: Case, factor: Factor, power: int, stem: str) -> tuple[Edit, ...]:
    """The edit that turns a prefix into a power of ten, where it directly follows a plain number."""
    for measure in case.measures:
        number = measure.number
        if measure.unit and measure.unit.start == factor.start and number.power is None and factor.exponent == 1:
            only = len(case.measures) == 1
            text = f" {case.profile.times} 10{str(power).translate(RAISE)}{' ' * bool(stem)}{stem}"
            return (Edit(number.end, factor.base_end, text),) if only else ()
    return ()


@rule("lone-prefix", "roles and prose", {"5 M/m³": "5 × 10⁶/m³"})
def lone_prefix(case: Case) -> Iterator[Fault]:
    """A prefix is not a number: it needs a unit after it."""
    for factor, token in case.unknown():
        if prefix := case.lexicon.prefixes.get(token):
            fault = case.claim(
                factor, _LONE.fill(times=case.profile.times, power=str(prefix.power).translate(RAISE)), None
            )
            yield fault._replace(edits=as_power_of_ten(case, factor, prefix.power, ""))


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
        if split is None or token in slips()["products"]["joined"].split() or case.reads_as_product(factor):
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
            message = _NOT_ALLOWED.fill(
                stem=stem, times=case.profile.times, power=str(ref.prefix.power).translate(RAISE)
            )
            fault = case.claim(factor, message, None, provision=provision)
            yield fault._replace(edits=as_power_of_ten(case, factor, ref.prefix.power, stem))
