"""Symbols in the wrong case."""

from collections.abc import Iterator

from qtymark.base.findings import Fault
from qtymark.base.words import Words
from qtymark.rules.rule import Case, rule
from qtymark.rules.slips import case_twins, slips
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Factor
from qtymark.units.lexicon import Lexicon

_CASE = Words('"{typed}" has the wrong case; write "{right}"')
_RARE = Words('"{typed}" is a rare unit, and likelier has the wrong case; if so, write "{right}"')


def _readings(token: str, lexicon: Lexicon) -> list[UnitRef]:
    """Kg is the kilogram, since K is no prefix and the rest is right. KG may be the kilogauss too."""
    twins = case_twins(token, lexicon)
    if twins and token[0] == "K" and twins[0].symbol == "k" + token[1:]:
        return twins[:1]
    return twins


def _is_miscased(case: Case, factor: Factor) -> bool:
    """`ma` spells the milliare and `db` the decibarn, but nobody means them."""
    ref, lexicon = factor.ref, case.lexicon
    if ref is None:
        return lexicon.lookup(str(factor.base).rstrip(".")) is None
    if lexicon.is_usual(ref):
        # KM is the horsepower only in Polish.
        return case.prose and ref.symbol == "KM" and case.profile.language != "pl" and "KM" not in lexicon.own_units
    if str(factor.base).endswith(ref.kind.typed):
        # Whoever spells out Mbarn has chosen the prefix.
        return False
    if case.prose and not lexicon.fields and ref.symbol in slips()["case"]["rarely-meant"].split():
        return True
    standing = lexicon.standing(ref)
    return standing is None or ref.kind.id in lexicon.edition.no_prefix or ref.kind.id in ("are", "barn")


@rule("symbol-case", "roles and prose", {"10 KPa": "10 kPa", "5 Kg": "5 kg", "16 Mhz": "16 MHz"})
def symbol_case(case: Case) -> Iterator[Fault]:
    """Case is part of a symbol: m is milli and M mega, k is kilo and K the kelvin. The fix is safe only where
    the typed symbol is no unit in any field, and one unit alone can be meant."""
    for unit in case.units:
        # KM and H are both symbols, but nobody divides horsepower by the henry.
        typed = case.source[unit.start : unit.end]
        if typed.lower() == "km/h" != typed:
            yield case.claim(unit.factors[0], _CASE, "km/h", safe=True, through=unit.factors[-1])
    for factor in case.unclaimed():
        token = str(factor.base).rstrip(".")
        # Whoever writes NC^-1 in a role means newtons per coulomb, but the K of Kg^-1 is a prefix.
        is_product = not case.prose and factor.ref is None and token[0] != "K" and case.reads_as_product(factor)
        if is_product or not _is_miscased(case, factor):
            continue
        readings = [ref for ref in _readings(token, case.lexicon) if ref.symbol != token]
        if readings:
            yield _miscased(case, factor, token, readings)
            # In a role, `mh` may be meant as it stands; then the rule on prefixes has its say too.
            if factor.ref and not case.prose:
                case.claimed.discard(factor.start)


def _miscased(case: Case, factor: Factor, token: str, readings: list[UnitRef]) -> Fault:
    lexicon = case.lexicon
    ref, *others = readings
    standing = lexicon.standing(ref)
    provision = standing.provision if standing else None
    if standing and ref.prefix and token[len(ref.prefix.symbol) :] == ref.stem:
        # Only the prefix is wrong, so cite the table of prefixes.
        provision = case.profile.edition.prefixes[ref.prefix.symbol]
    turns_milli_to_mega = ref.prefix is not None and ref.prefix.symbol in "mMpP" and ref.symbol[0] != token[0]
    if turns_milli_to_mega and (as_typed := lexicon.lookup(token[0] + ref.stem)) and as_typed not in others:
        others.append(as_typed)
    # W/Km is per kelvin and metre.
    may_be_product = case.reads_as_product(factor) or case.source.endswith("W/Km", 0, factor.base_end)
    may_be_word = len(token) > 1 and (lexicon.commonness(ref.symbol) == "shared" or (len(token) == 2 and not standing))
    is_valid = factor.ref is not None and lexicon.standing(factor.ref) and factor.ref.kind.id == ref.kind.id
    return case.claim(
        factor,
        _RARE if is_valid else _CASE,
        ref.symbol,
        safe=not (turns_milli_to_mega or may_be_product or may_be_word),
        provision=provision,
        rivals=[other.symbol for other in others],
    )
