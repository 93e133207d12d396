"""Turns a typed symbol into a unit, under one edition, the project's fields and its own units."""

import re
import unicodedata
from collections.abc import Iterator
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
    """`lookup` gives the unit that a token stands for, with its `rivals` if it may stand for others too."""

    def __init__(self, edition: Edition, project_units: tuple[OwnUnit, ...] = (), fields: tuple[str, ...] = ()) -> None:
        self.edition = edition
        self.fields = frozenset(fields)
        self.kinds = dict(catalogue().units)
        self.prefixes = catalogue().prefixes
        self.own_units = edition.own_units | {unit.symbol: unit for unit in project_units}
        # For each spelling, the ids of its units, and the symbol that each prints.
        self._spellings: dict[str, dict[str, str]] = {}
        for unit_id, standing in edition.standings.items():
            for symbol in standing.symbols:
                self._spellings.setdefault(symbol, {})[unit_id] = symbol
            if standing.equals and unit_id in self.kinds:
                self.kinds[unit_id] = self.kinds[unit_id]._replace(equals=standing.equals)
        for kind in self.kinds.values():
            for spelling in (*kind.symbols, *kind.typed):
                printed = spelling if spelling in kind.symbols else kind.symbols[0]
                self._spellings.setdefault(spelling, {}).setdefault(kind.id, printed)
        for unit in self.own_units.values():
            self._add(unit, free=unit in project_units)
        # The n of "n mile" and the fl of "fl oz".
        self.first_words = tuple({spelling.split()[0] for spelling in self._spellings if " " in spelling})
        self.lookup = lru_cache(_CACHE_SIZE)(self._lookup)

    def _add(self, unit: OwnUnit, *, free: bool) -> None:
        traits = {"free"} if free else set()
        traits |= {"prefixable"} if unit.prefixes else set()
        known = [self.kinds[key] for key in self._spellings.get(unit.symbol, ()) if key in self.kinds]
        # A short symbol that only some field knows may be the project's word for something else.
        is_short = len(unit.symbol) == 1 or unit.symbol in catalogue().shared
        general = [kind for kind in known if not is_short or not kind.fields or kind.fields & self.fields or kind.also]
        if general and not unit.definition and not unit.names:
            # Listing a known unit only accepts it.
            chosen = max(general, key=lambda kind: bool(kind.fields & self.fields))
            kind = chosen._replace(traits=chosen.traits - {"divisor"} | traits)
        else:
            kind = UnitKind(unit.symbol, (unit.symbol,), unit.definition, traits=frozenset(traits))
        self.kinds[kind.id] = kind
        self._spellings[unit.symbol] = {kind.id: unit.symbol}

    def meanings(self, token: str) -> list[UnitRef]:
        """All that a token can stand for in any field: whole symbols first, then symbols with a prefix."""
        token = _normalised(token)
        whole = [UnitRef(self.kinds[key], None, symbol) for key, symbol in self._spellings.get(token, {}).items()]
        if token in self.own_units:
            return whole
        prefixed = [ref for ref in self._prefixed(token) if ref.prefix and takes_prefix(ref.kind, ref.prefix)]
        return [*whole, *catalogue().second_meanings.get(token, ()), *prefixed]

    def _prefixed(self, token: str) -> Iterator[UnitRef]:
        for length in (2, 1):
            spelled = self._spellings.get(token[length:], {})
            if spelled and (prefix := self.prefix(token[:length]) or catalogue().binary_prefixes.get(token[:length])):
                yield from (UnitRef(self.kinds[key], prefix, prefix.symbol + stem) for key, stem in spelled.items())

    def is_unit_anywhere(self, token: str) -> bool:
        """True if some field may mean the token as it stands, though it be with a prefix that is never seen."""
        return (
            token in catalogue().reserved
            or bool(self.meanings(token))
            or any(ref.kind.usual and ref.prefix and ref.prefix.radix == 10 for ref in self._prefixed(token))
        )

    def is_multiple_anywhere(self, token: str) -> bool:
        """True of any prefix on any unit, even on one that takes none here, as in mgal."""
        stems = (token[length:] for length in (1, 2) if self.prefix(token[:length]))
        return any(stem in catalogue().reserved or stem in self._spellings for stem in stems)

    def _lookup(self, token: str) -> UnitRef | None:
        known = [ref for ref in self.meanings(token) if self._is_read(ref, token)]
        if len(known) == 1:
            return known[0]
        # What people write wins over what could be written: cd is the candela and not a centiday.
        likely = [ref for ref in known if self.is_usual(ref)] or known[:1]
        own = [ref for ref in likely if ref.stem in self.own_units]
        in_fields = [ref for ref in likely if ref.kind.fields & self.fields]
        # A unit that is legal in one field only does not bring its multiples with it: mb need not be a millibarn.
        legal = [ref for ref in likely if (law := self.standing(ref)) and not (law.field and ref.prefix)]
        if any("contested" in ref.kind.traits for ref in in_fields):
            in_fields = legal + in_fields
        chosen = own[:1] or in_fields or legal or likely
        return chosen[0]._replace(rivals=tuple(chosen[1:])) if chosen else None

    def _is_read(self, ref: UnitRef, token: str) -> bool:
        kind = ref.kind
        if kind.traits.isdisjoint(("field-only", "contested")) or token in kind.typed:
            return True
        return bool(kind.fields & self.fields) or kind.id in self.edition.standings

    def prefix(self, typed: str) -> Prefix | None:
        """The decimal prefix with this symbol; u stands for μ."""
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
        """True of a unit with no prefix, or with one that real texts give it."""
        prefix = ref.prefix
        return prefix is None or prefix.symbol in ref.kind.usual or prefix.radix == 2

    def commonness(self, token: str) -> Commonness | None:
        """How far a token after a number can be trusted to be a unit. None if it is no unit."""
        ref = self.lookup(token)
        if ref is None:
            return None
        if token in self.own_units:
            return "distinct"
        if not self.is_usual(ref):
            return "rare"
        is_letter = len(token) == 1 and token.isascii() and token.isalpha()
        return "shared" if is_letter or ref.rivals or token in catalogue().shared else "distinct"

    @cached_property
    def usual_by_lower_case(self) -> dict[str, list[str]]:
        """The spellings met in real text, under their lower-case form."""
        found: dict[str, dict[str, None]] = {}
        for spelling, units in self._spellings.items():
            for kind in (self.kinds[unit_id] for unit_id in units):
                if "free" not in kind.traits or "level" in kind.traits or spelling in self.own_units:
                    for prefix in ("", *kind.usual, *(("u",) if "μ" in kind.usual else ())):
                        found.setdefault((prefix + spelling).lower(), {})[prefix + spelling] = None
        return {lower: list(spellings) for lower, spellings in found.items()}


def _normalised(token: str) -> str:
    if token.isascii():
        return token
    return _COMPATIBILITY.sub(lambda m: unicodedata.normalize("NFKC", m[0]), unicodedata.normalize("NFC", token))


def takes_prefix(kind: UnitKind, prefix: Prefix) -> bool:
    """Whether this prefix on this unit makes a symbol that is read at all."""
    if prefix.radix == 2:
        return "binary" in kind.traits
    return "prefixable" in kind.traits or prefix.symbol in kind.usual
