"""Every unit and prefix that qtymark knows, legal or not."""

from functools import cache
from typing import Any, NamedTuple

from qtymark.base.files import read_data
from qtymark.syntax.refs import Prefix, UnitKind


class Catalogue(NamedTuple):
    units: dict[str, UnitKind]
    prefixes: dict[str, Prefix]
    binary_prefixes: dict[str, Prefix]


def _words(value: str | list[str]) -> tuple[str, ...]:
    return tuple(value.split() if isinstance(value, str) else value)


def _unit(unit_id: str, row: dict[str, Any]) -> UnitKind:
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
    )


@cache
def catalogue() -> Catalogue:
    data = read_data("units", "data", "catalogue.toml")
    units = {unit_id: _unit(unit_id, row) for unit_id, row in data["units"].items()}
    for group, symbols in data["free"].items():
        traits = frozenset({"free", "level"} if group == "levels" else {"free"})
        units |= {symbol: UnitKind(symbol, (symbol,), traits=traits) for symbol in symbols.split()}
    binary = {symbol: Prefix(symbol, power, 2) for symbol, power in data["binary-prefixes"].items()}
    # KB is older than KiB, and still what memory sizes are written in.
    binary["K"] = Prefix("K", 10, 2)
    return Catalogue(units, {symbol: Prefix(symbol, power) for symbol, power in data["prefixes"].items()}, binary)
