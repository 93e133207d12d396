"""One edition, with everything that it inherits already merged in."""

import os
import re
from typing import Any, NamedTuple, TypeAlias

from qtymark.base.options import OwnUnit
from qtymark.base.words import Bilingual

# A table as its TOML has it; `schema.py` describes the keys.
TableData: TypeAlias = dict[str, Any]
Stamp: TypeAlias = tuple[str, int, int]

# A reference to a note in a cell, such as ^{1)} or ^{**}.
NOTE_MARK = re.compile(r"\^\{([^{}]*[)*])\}")


class Standing(NamedTuple):
    """What an edition says of one unit. `field` is set where the unit is legal in that field only."""

    symbols: tuple[str, ...]
    provision: str
    field: Bilingual | None = None
    equals: str | None = None
    quantity: Bilingual | None = None


class Ban(NamedTuple):
    provision: str
    instead: str | None


class Edition:
    def __init__(self) -> None:
        self.name = ""
        self.citation = ""
        self.typography: dict[str, Any] = {}
        self.naming: dict[str, str] = {}
        self.rules_off: frozenset[str] = frozenset()
        self.rules_not_inherited: frozenset[str] = frozenset()
        self.provisions: dict[str, str] = {}
        self.standings: dict[str, Standing] = {}
        self.prefixes: dict[str, str] = {}
        self.no_prefix: dict[str, str] = {}
        # Keyed by unit id, or by the symbol of one multiple, such as dag.
        self.banned: dict[str, Ban] = {}
        self.own_units: dict[str, OwnUnit] = {}
        self.tables: dict[str, TableData] = {}
        self.groups: dict[str, TableData] = {}
        self.tables_from: str | None = None
        self.stamps: tuple[Stamp, ...] = ()

    def extended(self) -> "Edition":
        child = Edition()
        vars(child).update({key: dict(v) if isinstance(v, dict) else v for key, v in vars(self).items()})
        return child

    @property
    def files(self) -> list[str]:
        """The user's files that this edition was read from."""
        return [path for path, _, _ in self.stamps]

    def is_stale(self) -> bool:
        return any(stamp(known[0]) != known for known in self.stamps)


def stamp(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return (path, 0, 0)
    return (path, status.st_mtime_ns, status.st_size)


def words_of(text: str | dict[str, str]) -> Bilingual:
    """Text given once, or by language."""
    if isinstance(text, str):
        return Bilingual(text, text)
    return Bilingual(text.get("en") or text.get("pl", ""), text.get("pl") or text.get("en", ""))


def unmarked(text: str | dict[str, str]) -> Bilingual:
    """A cell's words without its references to notes, for use outside its table."""
    return Bilingual(*(NOTE_MARK.sub("", said) for said in words_of(text)))
