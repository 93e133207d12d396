"""Tells the reader of siunitx's unit macros what a profile knows of units."""

from functools import lru_cache

from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.documents.options import profile_for
from qtymark.syntax.siunitx.units import UnitMacros
from qtymark.units.profile import Profile

_OTHER_UNIT = Words('with its prefix "\\{name}" is "{symbol}", which is another unit; write a power of ten instead')


@lru_cache(32)
def unit_macros(profile: Profile) -> UnitMacros:
    """The rewriter for a role. A macro that siunitx lacks is read if it is a unit's symbol or English name."""
    lexicon = profile.lexicon

    def is_symbol(token: str) -> bool:
        return lexicon.lookup(token) is not None

    def symbol_named(name: str) -> str | None:
        if is_symbol(name):
            return name
        refs = profile_for(profile.given, {"locale": "en"}).name_reader.simple(name)
        return refs[0].symbol if len(refs) == 1 and refs[0].symbol else None

    def with_prefix(prefix: str, name: str, symbol: str) -> str:
        if prefix and name == "arcsecond":
            # With a prefix it has a symbol of letters: mas.
            return f"{prefix}as"
        ref, spelled = lexicon.lookup(prefix + symbol), lexicon.lookup(prefix + name)
        if spelled and spelled.symbol == prefix + symbol and spelled != ref:
            # Mb may be the megabit, but \mega\barn may not.
            return prefix + name
        stem = lexicon.lookup(symbol)
        if prefix and ref and stem and not ref.prefix and not ref.rivals and not stem.kind.fields:
            raise UnreadableError(_OTHER_UNIT.fill(name=name, symbol=prefix + symbol))
        return prefix + symbol

    return UnitMacros(is_symbol, symbol_named, with_prefix)
