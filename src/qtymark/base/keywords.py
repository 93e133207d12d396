"""The options as keyword arguments, for type checkers and editors. A test holds them to `options.py`."""

from collections.abc import Collection, Mapping
from os import PathLike
from typing import Any, Literal, TypeAlias, TypedDict

# Several names, or one string with commas between them.
Names: TypeAlias = str | Collection[str]


class Keywords(TypedDict, total=False):
    """None stands for the default."""

    locale: str | None
    edition: str | PathLike[str] | None
    per: Literal["as-typed", "slash", "power", "fraction"] | None
    product: Literal["space", "dot"] | None
    space: Literal["normal", "narrow"] | None
    range: Literal["word", "dash"] | None
    grouping: bool | None
    places: int | None
    figures: int | None
    rounding: Literal["half-up", "half-even"] | None
    notation: Literal["as-typed", "scientific", "engineering", "prefix"] | None
    uncertainty: Literal["as-typed", "concise", "brackets", "repeat"] | None
    convert: str | None
    also: str | None
    case: Literal["nominative", "genitive", "dative", "accusative", "instrumental", "locative", "vocative"] | None
    tooltips: bool | None
    labels: bool | None
    fields: Names | None
    select: Names | None
    ignore: Names | None
    prose: Literal["warn", "off"] | None
    autoformat: bool | None
    maths: Literal["expand", "check", "off"] | None
    allow: Names | None
    exclude: Names | None
    include: Names | None
    baseline: str | PathLike[str] | None
    per_file_ignores: Mapping[str, Names] | None
    per_file_locale: Mapping[str, str] | None


class Options(Keywords, total=False):
    """All of them. `table` has a `units` of its own, which selects rows."""

    units: Mapping[str, Any] | Collection[Any] | None
