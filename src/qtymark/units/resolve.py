"""Attaches to each symbol of a parsed quantity the unit that it stands for."""

from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Factor, Statement, Unit
from qtymark.units.lexicon import Lexicon

_LONGEST_PRODUCT = 8
_AMBIGUOUS = Words('"{symbol}" has several meanings', "„{symbol}” ma kilka znaczeń")


def resolve_statement(statement: Statement, lexicon: Lexicon) -> Statement:
    resolved = statement.map_units(lambda unit: resolve_unit(unit, lexicon))
    units = resolved.units()
    refs = [ref for unit in units for ref in unit.refs()]
    if any(ref.kind.also for ref in refs) and (
        any("binary" in ref.kind.traits for ref in refs) or any(_is_data_rate(unit) for unit in units)
    ):
        return resolved.map_units(lambda unit: _as_data(unit, lexicon))
    return resolved


def resolve_unit(unit: Unit, lexicon: Lexicon) -> Unit:
    if unit.named:
        return unit
    factors: list[Factor] = []
    for factor in unit.factors:
        if not isinstance(factor.base, str):
            factors.append(factor._replace(base=resolve_unit(factor.base, lexicon)))
        elif factors and (two_words := _two_word_symbol(factors[-1], factor, lexicon)):
            factors[-1] = two_words
        elif ref := lexicon.lookup(factor.base):
            factors.append(factor._replace(ref=ref))
        else:
            factors += _joined_product(factor, factor.base, lexicon) or [factor]
    return Unit(tuple(factors), unit.start, unit.end)


def require_meaning(unit: Unit) -> None:
    """Raise `ambiguous-unit` if a symbol of the unit has several meanings and nothing has chosen one."""
    for ref in unit.refs():
        if ref.rivals:
            raise UnreadableError(_AMBIGUOUS.fill(symbol=ref.symbol), "ambiguous-unit")


def split_product(token: str, lexicon: Lexicon) -> tuple[UnitRef, UnitRef] | None:
    """Read `kNm` as kN and m, if both are SI units or the hour, in spellings that people use."""
    for cut in range(min(len(token), _LONGEST_PRODUCT) - 1, 0, -1):
        first, second = lexicon.lookup(token[:cut]), lexicon.lookup(token[cut:])
        if (
            first
            and second
            and first.kind != second.kind
            and all(
                lexicon.is_usual(ref) and "prefixable" in ref.kind.traits and ref.kind.id not in _NOT_IN_PRODUCTS
                for ref in (first, second)
            )
        ):
            return first, second
    return None


# Their one-letter symbols would make a product of almost any typing error.
_NOT_IN_PRODUCTS = frozenset({"are", "barn", "bel", "day", "degree", "roentgen", "litre"})


def _two_word_symbol(first: Factor, second: Factor, lexicon: Lexicon) -> Factor | None:
    if second.joiner != " " or first.exponent != 1 or not isinstance(first.base, str):
        return None
    base = f"{first.base} {second.base}"
    ref = lexicon.lookup(base)
    return second._replace(joiner=first.joiner, base=base, ref=ref, start=first.start) if ref else None


def _joined_product(factor: Factor, token: str, lexicon: Lexicon) -> list[Factor] | None:
    """The two factors of `Nm`, in an edition that allows a product with no sign."""
    if not lexicon.edition.typography.get("joined-products"):
        return None
    pair = split_product(token, lexicon)
    # `Kg` is a miscased kilogram and `kgs` a plural, whatever else they could spell.
    slip = lexicon.usual_by_lower_case.get(token.lower(), [""])[0][:1].islower() and token.startswith("K")
    if pair is None or slip or (pair[1].symbol == "s" and pair[0].symbol.islower()):
        return None
    cut = factor.base_end - len(pair[1].symbol)
    return [
        Factor(factor.joiner, pair[0].symbol, 1, pair[0], factor.start, cut, cut),
        factor._replace(joiner="", base=pair[1].symbol, ref=pair[1], start=cut),
    ]


def _is_data_rate(unit: Unit) -> bool:
    powers = [(factor.base, factor.exponent) for factor in unit.powers()]
    return powers in ([("B", 1), ("s", -1)], [("b", 1), ("s", -1)])


def _as_data(unit: Unit, lexicon: Lexicon) -> Unit:
    """Read a bare B or b as the byte or the bit."""

    def reread(factor: Factor) -> Factor:
        ref = factor.ref
        if ref and ref.kind.also and not ref.prefix:
            return factor._replace(ref=ref._replace(kind=lexicon.kinds[ref.kind.also]))
        return factor

    return unit._replace(factors=tuple(map(reread, unit.factors)))
