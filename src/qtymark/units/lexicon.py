"""Turns a typed symbol into a unit, under one edition and the project's own units."""

import re
import unicodedata
from functools import cached_property, lru_cache
from typing import Literal, TypeAlias

from qtymark.base.options import OwnUnit
from qtymark.syntax.refs import Prefix, UnitKind, UnitRef
from qtymark.units.catalogue import catalogue
from qtymark.units.editions.edition import Edition, Standing

# A "distinct" symbol is a unit in any text (kPa, mJy). A "shared" one is as often a word, a label or a multiplier
# (M, Ma, in). A "rare" one is valid, but nobody writes it (Zg).
Commonness: TypeAlias = Literal["distinct", "shared", "rare"]

_COMPATIBILITY = re.compile("[℃℉ℓ\u3380-\u33df]")
_CACHE_SIZE = 4096


class Lexicon:
    def __init__(self, edition: Edition, project_units: tuple[OwnUnit, ...] = (), fields: tuple[str, ...] = ()) -> None:
        self.edition = edition
        self.fields = frozenset(fields)
        self.kinds = dict(catalogue().units)
        self.prefixes = catalogue().prefixes
        self.own_units = edition.own_units | {unit.symbol: unit for unit in project_units}
        self._spellings: dict[str, tuple[str, str]] = {}
        for kind in reversed(self.kinds.values()):
            self._spellings |= dict.fromkeys(kind.typed, (kind.id, kind.symbols[0]))
            self._spellings |= {symbol: (kind.id, symbol) for symbol in kind.symbols}
        for unit_id, standing in edition.standings.items():
            self._spellings |= {symbol: (unit_id, symbol) for symbol in standing.symbols}
            if standing.equals and unit_id in self.kinds:
                self.kinds[unit_id] = self.kinds[unit_id]._replace(equals=standing.equals)
        for unit in self.own_units.values():
            self._add(unit, free=unit in project_units)
        self.lookup = lru_cache(_CACHE_SIZE)(self._lookup)

    def _add(self, unit: OwnUnit, *, free: bool) -> None:
        traits = {"free"} if free else set()
        traits |= {"prefixable"} if unit.prefixes else set()
        known = self.kinds.get(self._spellings.get(unit.symbol, ("",))[0])
        if known and not unit.definition and not unit.names:
            # Listing a known unit only accepts it.
            kind = known._replace(traits=known.traits - {"divisor"} | traits)
        else:
            kind = UnitKind(unit.symbol, (unit.symbol,), unit.definition, traits=frozenset(traits))
        self.kinds[kind.id] = kind
        self._spellings[unit.symbol] = (kind.id, unit.symbol)

    def _lookup(self, token: str) -> UnitRef | None:
        """A whole symbol wins over a prefix and a symbol, so cd is the candela and not a centiday."""
        token = _COMPATIBILITY.sub(lambda m: unicodedata.normalize("NFKC", m[0]), unicodedata.normalize("NFC", token))
        if token in self._spellings:
            unit_id, symbol = self._spellings[token]
            return UnitRef(self.kinds[unit_id], None, symbol)
        for length in (2, 1):
            prefix = self.prefix(token[:length]) or catalogue().binary_prefixes.get(token[:length])
            if prefix and token[length:] in self._spellings:
                unit_id, symbol = self._spellings[token[length:]]
                kind = self.kinds[unit_id]
                # kB is the kilobyte, and dB the decibel.
                if kind.also and prefix.power >= 3:
                    kind = self.kinds[kind.also]
                if takes_prefix(kind, prefix):
                    return UnitRef(kind, prefix, prefix.symbol + symbol)
        return None

    def prefix(self, typed: str) -> Prefix | None:
        return self.prefixes.get("μ" if typed == "u" else typed)

    def ref(self, unit_id: str, prefix: Prefix | None = None) -> UnitRef:
        """A unit under the symbol that the edition prefers."""
        kind = self.kinds[unit_id]
        standing = self.edition.standings.get(unit_id)
        symbols = standing.symbols if standing else () if "spelled" in kind.traits else kind.symbols
        return UnitRef(kind, prefix, (prefix.symbol if prefix else "") + symbols[0] if symbols else "")

    def standing(self, ref: UnitRef) -> Standing | None:
        """What makes this unit, under this symbol and with this prefix, legal. None if nothing does."""
        edition = self.edition
        standing = edition.standings.get(ref.kind.id)
        if standing is None or ref.kind.id in edition.banned or ref.symbol in edition.banned:
            return None
        legal_prefix = ref.prefix is None or ref.prefix.symbol in edition.prefixes
        return standing if legal_prefix and (not ref.symbol or ref.stem in standing.symbols) else None

    def is_usual(self, ref: UnitRef) -> bool:
        return ref.prefix is None or ref.prefix.symbol in ref.kind.usual or ref.prefix.radix == 2

    def commonness(self, token: str) -> Commonness | None:
        """How far a token after a number can be trusted to be a unit. None if it is no unit."""
        ref = self.lookup(token)
        if ref is None:
            return None
        if not self.is_usual(ref):
            return "rare"
        return "shared" if len(token) == 1 or ref.rivals else "distinct"

    @cached_property
    def usual_by_lower_case(self) -> dict[str, list[str]]:
        """The spellings met in real text, under their lower-case form."""
        found: dict[str, list[str]] = {}
        for spelling, (unit_id, _) in self._spellings.items():
            kind = self.kinds[unit_id]
            if "free" not in kind.traits or "level" in kind.traits or spelling in self.own_units:
                for prefix in ("", *kind.usual, *(("u",) if "μ" in kind.usual else ())):
                    found.setdefault((prefix + spelling).lower(), []).append(prefix + spelling)
        return found


def takes_prefix(kind: UnitKind, prefix: Prefix) -> bool:
    if prefix.radix == 2:
        return "binary" in kind.traits
    return "prefixable" in kind.traits or prefix.symbol in kind.usual
