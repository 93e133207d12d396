"""A column of temperatures converts in one way, and a column of their differences in another."""

import re

from qtymark.documents.roles import prepare_role
from qtymark.units.profile import Profile

_DIFFERENCE_SYMBOL = re.compile(r"[Δ∆]|δ[Ttθ]|(?i:\bdelta)")
_TEMPERATURE_SYMBOL = re.compile(r"(?<![\w(])[Ttθϑ](?![^\W\d_])")
_DIFFERENCE_WORD = re.compile(
    r"""\b(?: d[Tt]\b | [σsuU]\b | (?i:diff|rise|drop|change|increase|decrease|span|step|drift|offset|anomal|error
    | accuracy|toleran|uncertain|deviation|resolution|hysteres|różnic|przyrost|wzrost|spad|zmian|błąd|niepewno|odchy
    ))""",
    re.VERBOSE,
)


def shifts_zero(unit: str, profile: Profile) -> bool:
    """True if the column is converted between scales with different zeros, as from °C to K."""
    if not (unit and profile.options["convert"]):
        return False
    as_level, as_interval = (prepare_role(f"{symbol} = 0 {unit}", "qty", profile).statement for symbol in ("T", "ΔT"))
    if as_level is None or as_interval is None:
        return False
    return len({statement.measures()[0].number.integer for statement in (as_level, as_interval)}) > 1


def names_difference(heading: str) -> bool:
    return bool(_DIFFERENCE_SYMBOL.search(heading))


def may_be_difference(heading: str) -> bool:
    """True of "Rise/°C", where a word suggests a difference and no symbol settles it."""
    is_settled = names_difference(heading) or _TEMPERATURE_SYMBOL.search(heading)
    return not is_settled and bool(_DIFFERENCE_WORD.search(heading))
