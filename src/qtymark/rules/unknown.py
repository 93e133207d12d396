"""Symbols that stand for no unit, or for several."""

from collections.abc import Iterator

from qtymark.base.findings import Fault
from qtymark.base.words import Words
from qtymark.rules.prefixes import claim_as_power_of_ten
from qtymark.rules.rule import Case, rule
from qtymark.rules.slips import slips
from qtymark.units.lexicon import Lexicon
from qtymark.units.resolve import ambiguity_message

_UNKNOWN = Words('"{typed}" is not a known unit; correct it, or declare it in the option "units"')
_UNKNOWN_NEAR = Words('"{typed}" is not a known unit; write "{right}", or declare it in the option "units"')
_OF_A_FIELD = Words('"{typed}" is a unit only in some fields; name one of them in the option "fields": {fields}')
_NUMERAL = Words('"{typed}" is a numeral, not a unit; write "{times} 10{power}"')
_KEYBOARD = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_PLACES = {key: (row, column + row / 3) for row, keys in enumerate(_KEYBOARD) for column, key in enumerate(keys)}
# Any two letters are one key from some symbol, and no usual symbol has more than six.
_LENGTHS_WITH_SLIP = range(3, 7)


@rule("unknown-unit", "roles", {"3 kPq": "3 kPa"})
def unknown_unit(case: Case) -> Iterator[Fault]:
    """No edition and no field has this symbol. Declare the project's own with `units`. There is a suggestion only
    for a likely slip of the hand: a neighbouring key, or two letters swapped."""
    for factor, token in case.unknown():
        if power := slips()["numerals"].get(token):
            yield claim_as_power_of_ten(case, factor, _NUMERAL, power)
        elif fields := sorted({field for ref in case.lexicon.meanings(token) for field in ref.kind.fields}):
            yield case.claim(factor, _OF_A_FIELD.fill(fields=", ".join(fields)), None)
        else:
            right = _likely_meant(token, case.lexicon)
            yield case.claim(factor, _UNKNOWN_NEAR if right else _UNKNOWN, right)


def _likely_meant(token: str, lexicon: Lexicon) -> str | None:
    # A word in capitals is likelier an acronym than a slip.
    if len(token) not in _LENGTHS_WITH_SLIP or token.isupper() or lexicon.is_unit_anywhere(token):
        return None
    refs = filter(None, map(lexicon.lookup, _one_slip_from(token)))
    close = {ref.symbol for ref in refs if lexicon.is_usual(ref) and lexicon.standing(ref)}
    return close.pop() if len(close) == 1 else None


def _one_slip_from(token: str) -> Iterator[str]:
    """What the token becomes with one letter after the first swapped with the next, or moved to a key beside it."""
    for index in range(1, len(token)):
        head, letter, tail = token[:index], token[index], token[index + 1 :]
        yield head + tail[:1] + letter + tail[1:]
        for key in _keys_beside(letter.lower()):
            yield head + (key.upper() if letter.isupper() else key) + tail


def _keys_beside(letter: str) -> list[str]:
    if letter not in _PLACES:
        return []
    row, column = _PLACES[letter]
    return [key for key, place in _PLACES.items() if abs(place[0] - row) <= 1 and abs(place[1] - column) < 1.1]


@rule("ambiguous-unit", "roles", {"12 kG [convert=T]": "12 kG [convert=T, fields=astronomy]"})
def ambiguous_unit(case: Case) -> Iterator[Fault]:
    """A symbol with several meanings is typeset as typed, since that needs none. To spell, convert or index it,
    the edition, `fields` or `units` must say which is meant."""
    for factor in case.unclaimed() if case.mode == "spell" else ():
        if factor.ref and factor.ref.rivals:
            yield case.fault(ambiguity_message(factor.ref))
