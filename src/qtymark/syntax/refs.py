"""Units and prefixes as an edition knows them."""

from typing import NamedTuple, TypeAlias

# A unit's id, its prefix and its symbol. Hosts store this, so it is made of built-in types.
UnitKey: TypeAlias = tuple[str, str, str]


class Prefix(NamedTuple):
    symbol: str
    power: int
    radix: int = 10


class UnitKind(NamedTuple):
    """The physical facts of one unit. `units/data/catalogue.toml` explains the fields."""

    id: str
    symbols: tuple[str, ...]
    equals: str | None = None
    zero: str | None = None
    traits: frozenset[str] = frozenset()
    usual: tuple[str, ...] = ()
    typed: tuple[str, ...] = ()
    instead: str | None = None
    also: str | None = None
    fields: frozenset[str] = frozenset()
    reference: str | None = None


class UnitRef(NamedTuple):
    """A unit with its prefix. An empty `symbol` means that the edition gives the unit only a name.

    `rivals` are the other meanings of the symbol, where nothing has settled which is meant.
    """

    kind: UnitKind
    prefix: Prefix | None
    symbol: str
    rivals: tuple["UnitRef", ...] = ()

    @property
    def key(self) -> UnitKey:
        return self.kind.id, self.prefix.symbol if self.prefix else "", self.symbol

    @property
    def stem(self) -> str:
        """The symbol without its prefix."""
        return self.symbol[len(self.prefix.symbol) :] if self.prefix else self.symbol
