"""The words for units and prefixes in one language, under one edition."""

from functools import cache
from typing import Any, Literal, TypeAlias

from qtymark.base.files import read_data
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Number
from qtymark.units.lexicon import Lexicon

# The classes of number that Polish tells apart; English needs only "one". None stands for no number at all.
Count: TypeAlias = Literal["one", "few", "many", "fraction"] | None


@cache
def language_data(language: str) -> dict[str, Any]:
    return read_data("units", "names", "data", f"{language}.toml")


def count_of(number: Number) -> Count:
    if number.vulgar:
        return "fraction"
    if number.power is not None:
        return "many" if number.power > 0 and number.power >= len(number.fraction) else "fraction"
    if number.fraction:
        return "fraction"
    digits = number.integer
    if digits.lstrip("0") == "1":
        return "one"
    return "few" if digits[-1] in "234" and digits[-2:-1] != "1" else "many"


class Vocabulary:
    def __init__(self, language: str, lexicon: Lexicon) -> None:
        self.language = language
        self.lexicon = lexicon
        self.data = language_data(language)

    def names(self, unit_id: str) -> list[str]:
        """The printed name first, then any others that are read."""
        own = self.lexicon.own_units.get(unit_id)
        if own and (forms := dict(own.names).get(self.language)):
            return ["/".join(forms)]
        known = self.data["units"].get(unit_id, [])
        names = [known] if isinstance(known, str) else known
        chosen = self.lexicon.edition.naming.get(unit_id)
        return [chosen, *names] if chosen and self.language == "pl" else names

    def name(self, ref: UnitRef) -> str | None:
        """The dictionary entry with its prefix, or None for a unit that has no name."""
        names = self.names(ref.kind.id)
        if not names:
            return None
        prefix = self.data["prefixes"][ref.prefix.symbol] if ref.prefix else ""
        return "/".join(prefix + form for form in names[0].split("/"))
