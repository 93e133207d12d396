"""Every unit and prefix that qtymark knows, legal or not."""

from functools import cache
from typing import Any, NamedTuple

from qtymark.base.files import read_data
from qtymark.base.options import FIELDS
from qtymark.syntax.refs import Prefix, UnitKind, UnitRef


class Catalogue(NamedTuple):
    """`data/symbols.toml` explains the last three."""

    units: dict[str, UnitKind]
    prefixes: dict[str, Prefix]
    binary_prefixes: dict[str, Prefix]
    second_meanings: dict[str, tuple[UnitRef, ...]]
    shared: frozenset[str]
    reserved: frozenset[str]


def _words(value: str | list[str]) -> tuple[str, ...]:
    return tuple(value.split() if isinstance(value, str) else value)


def _unit(unit_id: str, row: dict[str, Any], table: str = "") -> UnitKind:
    return UnitKind(
        unit_id,
        _words(row["symbols"]),
        row.get("equals"),
        row.get("zero"),
        frozenset(_words(row.get("traits", ""))),
        _words(row.get("usual", "")),
        _words(row.get("typed", "")),
        row.get("instead"),
        row.get("also"),
        frozenset((table, *_words(row.get("fields", "")))).intersection(FIELDS),
        row.get("reference"),
    )


@cache
def catalogue() -> Catalogue:
    """The data in `units/data`, read once."""
    data = read_data("units", "data", "catalogue.toml")
    units = {unit_id: _unit(unit_id, row) for unit_id, row in data["units"].items()}
    for table, rows in read_data("units", "data", "fields.toml").items():
        units |= {unit_id: _unit(unit_id, row, table) for unit_id, row in rows.items()}
    for group, symbols in data["free"].items():
        traits = frozenset({"free", "level"} if group == "levels" else {"free"})
        units |= {symbol: UnitKind(symbol, (symbol,), traits=traits) for symbol in symbols.split()}
    prefixes = {symbol: Prefix(symbol, power) for symbol, power in data["prefixes"].items()}
    binary = {symbol: Prefix(symbol, power, 2) for symbol, power in data["binary-prefixes"].items()}
    # KB is older than KiB, and still what memory sizes are written in.
    binary["K"] = Prefix("K", 10, 2)

    def second_meaning(symbol: str, row: dict[str, str]) -> UnitRef:
        kind = units[row["unit"]]
        fields, traits = (frozenset(_words(row.get(key, ""))) for key in ("fields", "traits"))
        kind = kind._replace(fields=fields, traits=kind.traits | traits)
        return UnitRef(kind, prefixes.get(row.get("prefix", "")), symbol)

    notes = read_data("units", "data", "symbols.toml")
    second = {
        symbol: tuple(second_meaning(symbol, row) for row in rows) for symbol, rows in notes["second-meanings"].items()
    }
    shared, reserved = (frozenset(notes[name].split()) for name in ("shared", "reserved"))
    return Catalogue(units, prefixes, binary, second, shared, reserved)
