"""Reads a quantity for the rules: as symbols where it can, and else as names."""

import re

from qtymark.base import limits
from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.rules.rule import Mode
from qtymark.syntax.statements import parse_statement
from qtymark.syntax.tree import Factor, Statement, Unit
from qtymark.units.names.declension import decline
from qtymark.units.names.vocabulary import count_of
from qtymark.units.profile import Profile
from qtymark.units.resolve import resolve_with_symbols

# One character for one, so that offsets hold: 180*C, 20^C, 25⁰C.
_DEGREE = re.compile(r"(?:(?<=[0-9])|(?<=[0-9] ))[*^⁰](?=[CF]\b)")
_OF_LANGUAGE = ("english", "polish", "homonym")
_TOO_LONG = Words("a role may hold {limit} characters at most; split it")
_NOT_A_NUMBER = Words('"{source}" is not a bare number; write it in a qty role')
_NOT_A_UNIT = Words('"{source}" is not a bare unit; write it in a qty role')


def parse_quantity(source: str, mode: Mode, profile: Profile) -> Statement:
    """The quantity with its units looked up. Raises `UnreadableError`."""
    if len(source) > limits.ROLE_LENGTH:
        raise UnreadableError(_TOO_LONG.fill(limit=limits.ROLE_LENGTH))
    if mode in ("unit", "spell") and source.strip() == "1":
        return Statement((Unit((Factor("", "1"),)),))
    try:
        statement, is_resolved = _resolved(
            parse_statement(_DEGREE.sub("°", source) if mode == "prose" else source), profile
        )
    except UnreadableError:
        if mode == "prose" or (named := _with_names(source, profile)) is None:
            raise
        statement, is_resolved = named, True
    if mode != "prose" and not is_resolved:
        statement = _with_names(source, profile) or statement
    if mode == "num" and statement.units():
        raise UnreadableError(_NOT_A_NUMBER.fill(source=source))
    if mode == "unit" and not isinstance(statement.terms[0], Unit):
        raise UnreadableError(_NOT_A_UNIT.fill(source=source))
    return statement


def _with_names(source: str, profile: Profile) -> Statement | None:
    """Symbols come first, since `ar` or `bar` is both; names get the second try."""
    try:
        statement, is_resolved = _resolved(parse_statement(source, profile.name_reader), profile)
    except UnreadableError:
        return None
    return statement if is_resolved else None


def _resolved(statement: Statement, profile: Profile) -> tuple[Statement, bool]:
    """The statement with its symbols looked up, and whether each is a unit."""
    statement, symbols = resolve_with_symbols(statement, profile.lexicon)
    is_resolved = True
    for factor in symbols:
        if factor.ref is None:
            is_resolved &= factor.is_number
        elif not factor.ref.kind.traits.isdisjoint(_OF_LANGUAGE):
            statement = _in_language(statement, profile)
            return statement, all(factor.ref or factor.is_number for factor in statement.symbols())
    return statement, is_resolved


def _in_language(statement: Statement, profile: Profile) -> Statement:
    """Some symbols are words too. In Polish 5 ton are tonnes, 5 mil may be miles, and 1 cal an inch."""
    is_polish = profile.language == "pl"
    counts = {unit.start: count_of(number) for number, unit in statement.measures() if unit}

    def reread(factor: Factor) -> Factor:
        ref = factor.ref
        if not isinstance(factor.base, str):
            return factor._replace(base=reread_unit(factor.base))
        if ref is None or profile.lexicon.standing(ref) or ref.symbol in profile.lexicon.own_units:
            return factor
        if ("english" if is_polish else "polish") in ref.kind.traits:
            return factor._replace(ref=None)
        if is_polish and "homonym" in ref.kind.traits and factor.start in counts:
            for named in profile.name_reader.simple(factor.base):
                name = profile.speller.vocabulary.name(named) or ""
                if named.kind.id != ref.kind.id and decline(name, counts[factor.start], "nominative") == factor.base:
                    return factor._replace(ref=ref._replace(rivals=(*ref.rivals, named)))
        return factor

    def reread_unit(unit: Unit) -> Unit:
        return unit if unit.named else unit._replace(factors=tuple(map(reread, unit.factors)))

    return statement.map_units(reread_unit)
