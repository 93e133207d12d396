"""Attaches to each symbol of a parsed quantity the unit that it stands for."""

from qtymark.base.errors import UnreadableError
from qtymark.base.words import Bilingual, Words
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Factor, Statement, Unit
from qtymark.units.lexicon import Lexicon
from qtymark.units.names.vocabulary import language_data

_LONGEST_PRODUCT = 8
_AMBIGUOUS = Words('"{symbol}" has several meanings: {meanings}; choose one with the option "fields" or "units"')


def resolve_statement(statement: Statement, lexicon: Lexicon) -> Statement:
    """The statement with a `ref` on each symbol that is a unit."""
    return resolve_with_symbols(statement, lexicon)[0]


def resolve_with_symbols(statement: Statement, lexicon: Lexicon) -> tuple[Statement, list[Factor]]:
    """The resolved statement, and its symbols."""
    symbols: list[Factor] = []

    def resolve(unit: Unit) -> Unit:
        unit = resolve_unit(unit, lexicon)
        symbols.extend(unit.symbols())
        return unit

    resolved = statement.map_units(resolve)
    for factor in symbols:
        if factor.ref and (factor.ref.rivals or factor.ref.kind.also) and _is_of_data(resolved):
            resolved = resolved.map_units(lambda unit: _as_data(unit, lexicon))
            return resolved, resolved.symbols()
    return resolved, symbols


def _is_of_data(statement: Statement) -> bool:
    refs = (ref for unit in statement.units() for ref in unit.refs())
    return any("binary" in ref.kind.traits and not ref.rivals for ref in refs) or any(map(_is_rate, statement.units()))


def resolve_unit(unit: Unit, lexicon: Lexicon, *, divides: bool = False) -> Unit:
    """The unit with a `ref` on each known symbol. `divides` says that it is a group after a solidus."""
    if unit.named:
        return unit
    factors: list[Factor] = []
    for factor in unit.factors:
        divides = divides or factor.joiner == "/"
        if not isinstance(factor.base, str):
            factors.append(factor._replace(base=resolve_unit(factor.base, lexicon, divides=divides)))
        elif factors and factor.joiner == " " and (two_words := _two_word_symbol(factors[-1], factor, lexicon)):
            factors[-1] = two_words
        elif factor.base == "h" and _is_of_cosmology(unit, lexicon):
            factors.append(factor.meaning(UnitRef(lexicon.kinds["reduced-hubble-constant"], None, "h")))
        elif ref := lexicon.lookup(factor.base):
            factors.append(factor.meaning(_as_divisor(ref, lexicon) if divides or factor.exponent < 0 else ref))
        elif factor.base == "c" and any(f.ref and f.ref.kind.id == "electronvolt" for f in factors):
            factors.append(factor.meaning(lexicon.ref("speed-of-light")))
        else:
            factors += _joined_product(factor, factor.base, lexicon) or [factor]
    return Unit(tuple(factors), unit.start, unit.end)


def _is_of_cosmology(unit: Unit, lexicon: Lexicon) -> bool:
    refs = (lexicon.lookup(factor.base) for factor in unit.factors if isinstance(factor.base, str))
    return any(ref and ref.kind.id in ("parsec", "solar-mass") for ref in refs)


def _as_divisor(ref: UnitRef, lexicon: Lexicon) -> UnitRef:
    """In mm/a the a may be the year, even under an act that has it for the are."""
    if ref.kind.id == "are" and not ref.prefix and not ref.rivals and ref.symbol not in lexicon.own_units:
        return ref._replace(rivals=(lexicon.ref("tropical-year"),))
    return ref


def require_meaning(unit: Unit) -> None:
    """Raise `ambiguous-unit` if the size of the unit depends on which meaning of a symbol is meant."""
    for ref in unit.refs():
        # The kilobase of genetics converts to nothing, so a kb that is converted is the kilobit.
        if any(rival.kind.id != "base" for rival in ref.rivals):
            raise UnreadableError(ambiguity_message(ref), "ambiguous-unit")


def ambiguity_message(ref: UnitRef) -> Words:
    """Lists the meanings of a symbol, each with the fields that choose it."""

    def listed(language: str) -> str:
        return ", ".join(_described(meaning, language) for meaning in (ref, *ref.rivals))

    return _AMBIGUOUS.fill(symbol=ref.symbol, meanings=Bilingual(listed("en"), listed("pl")))


def _described(ref: UnitRef, language: str) -> str:
    data = language_data(language)
    names = data["units"].get(ref.kind.id, ref.kind.id)
    name = (names if isinstance(names, str) else names[0]).partition("/")[0]
    name = data["prefixes"][ref.prefix.symbol] + name if ref.prefix else name
    return f"{name} ({', '.join(sorted(ref.kind.fields))})" if ref.kind.fields else name


def split_product(token: str, lexicon: Lexicon) -> tuple[UnitRef, UnitRef] | None:
    """Read `kNm` as kN and m, if both are SI units or the hour, in spellings that people use."""
    for cut in range(min(len(token), _LONGEST_PRODUCT) - 1, 0, -1):
        first, second = lexicon.lookup(token[:cut]), lexicon.lookup(token[cut:])
        if first and second and first.kind != second.kind and _is_factor(first, lexicon):
            is_concentration = first.kind.id in ("gram", "mole") and second.symbol in ("l", "L")
            if is_concentration or _is_factor(second, lexicon):
                return first, second
    return None


def _is_factor(ref: UnitRef, lexicon: Lexicon) -> bool:
    return lexicon.is_usual(ref) and "prefixable" in ref.kind.traits and ref.kind.id not in _NOT_IN_PRODUCTS


# Their one-letter symbols would make a product of almost any typing error.
_NOT_IN_PRODUCTS = frozenset({"are", "barn", "bel", "day", "degree", "roentgen", "litre", "tropical-year"})


def _two_word_symbol(first: Factor, second: Factor, lexicon: Lexicon) -> Factor | None:
    if first.exponent != 1 or first.base not in lexicon.first_words:
        return None
    base = f"{first.base} {second.base}"
    ref = lexicon.lookup(base)
    return second._replace(joiner=first.joiner, base=base, ref=ref, start=first.start) if ref else None


def _joined_product(factor: Factor, token: str, lexicon: Lexicon) -> list[Factor] | None:
    """The two factors of `Nm`, in an edition that allows a product with no sign."""
    # Nm³ is the normal cubic metre.
    if not lexicon.edition.typography.get("joined-products") or factor.exponent == 3:
        return None
    pair = split_product(token, lexicon)
    # Kg and kWH are miscased, kgs is a plural, and VAC and the Hg of mm Hg are labels, whatever else they could spell.
    twin = lexicon.usual_by_lower_case.get(token.lower(), [""])[0]
    is_miscased = twin[:1].islower() and (token.startswith("K") or len(token) > 2)
    is_label = token == "Hg" or (len(token) > 2 and token.isupper())
    if pair is None or is_miscased or is_label or (pair[1].symbol == "s" and pair[0].symbol.islower()):
        return None
    cut = factor.base_end - len(pair[1].symbol)
    return [
        Factor(factor.joiner, pair[0].symbol, 1, pair[0], factor.start, cut, cut),
        factor._replace(joiner="", base=pair[1].symbol, ref=pair[1], start=cut),
    ]


def _is_rate(unit: Unit) -> bool:
    """True of Mb/s and B/s."""
    powers = unit.powers()
    return len(powers) == 2 and powers[0].exponent == 1 and (powers[1].base, powers[1].exponent) == ("s", -1)


def _as_data(unit: Unit, lexicon: Lexicon) -> Unit:
    """Read B, b and Mb as bytes and bits."""

    def reread(factor: Factor) -> Factor:
        ref = factor.ref
        if ref is None or (ref.kind.id == "base" and not ref.rivals):
            return factor
        if ref.kind.also and not ref.prefix:
            return factor._replace(ref=UnitRef(lexicon.kinds[ref.kind.also], None, ref.symbol))
        data = (meaning._replace(rivals=()) for meaning in (ref, *ref.rivals) if "binary" in meaning.kind.traits)
        return factor._replace(ref=next(data, ref))

    return unit._replace(factors=tuple(map(reread, unit.factors)))
