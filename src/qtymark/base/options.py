"""Every option, declared once. Hosts, the command line and the manual all read this list."""

import os
import re
from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

from qtymark.base import limits
from qtymark.base.errors import OptionError

Options: TypeAlias = Mapping[str, Any]
Scope: TypeAlias = Literal["role", "page", "project"]

CASES = ("nominative", "genitive", "dative", "accusative", "instrumental", "locative", "vocative")
FIELDS = ("astronomy", "biology", "chemistry", "computing", "earth", "engineering", "medicine", "physics")
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


class Option(NamedTuple):
    """`scope` is the narrowest place where the option can be set. `read` gives a hashable value."""

    name: str
    scope: Scope
    values: str
    read: Callable[[Any], object]
    default: object
    help: str
    shown_default: str = ""


class OwnUnit(NamedTuple):
    symbol: str
    names: tuple[tuple[str, tuple[str, ...]], ...] = ()
    definition: str | None = None
    prefixes: bool = False


def _text(value: Any) -> str:
    if not isinstance(value, str | os.PathLike) or not str(value).strip():
        raise ValueError
    return str(value).strip()


def read_flag(value: Any) -> bool:
    if isinstance(value, bool):
        return value
    if str(value).lower() not in _TRUTH:
        raise ValueError
    return _TRUTH[str(value).lower()]


def _count(least: int) -> Callable[[Any], int]:
    def read(value: Any) -> int:
        if not least <= int(str(value)) <= limits.ROUNDING_DIGITS:
            raise ValueError
        return int(str(value))

    return read


def read_list(value: Any) -> tuple[str, ...]:
    if isinstance(value, str):
        value = value.split(",")
    if not isinstance(value, list | tuple | set | frozenset):
        raise ValueError
    return tuple(_text(item) for item in value if item != "")


def _names(value: Any) -> tuple[str, ...]:
    return tuple(name for item in read_list(value) for name in item.replace(",", " ").split())


def _fields(value: Any) -> tuple[str, ...]:
    names = _names(value)
    if not set(names) <= set(FIELDS):
        raise ValueError
    return names


def _by_pattern(read: Callable[[Any], object]) -> Callable[[Any], object]:
    def read_table(value: Any) -> object:
        return tuple((_text(pattern), read(item)) for pattern, item in dict(value).items())

    return read_table


def read_own_unit(symbol: object, entry: Any) -> OwnUnit:
    if not isinstance(symbol, str) or not re.fullmatch(r"[^\s\d/*^()\[\];,=<>+±.-]+", symbol):
        raise ValueError(f"{symbol!r} cannot be a symbol: it must have no digits, spaces or operators")
    entry = {"names": entry} if isinstance(entry, str) else dict(entry or {})
    unknown = entry.keys() - {"symbol", "name", "names", "en", "pl", "definition", "prefixes"}
    if unknown:
        raise ValueError(f'"{symbol}" has the key "{min(unknown)}"; the keys are names, definition, prefixes')
    names = entry.get("names") or entry.get("name") or {k: entry[k] for k in ("en", "pl") if k in entry}
    by_language = names if isinstance(names, Mapping) else {"en": names, "pl": names}
    forms = tuple((language, read_list(words)) for language, words in by_language.items() if words)
    definition = entry.get("definition")
    return OwnUnit(
        symbol, forms, _text(str(definition)) if definition else None, read_flag(entry.get("prefixes", False))
    )


def _own_units(value: Any) -> tuple[OwnUnit, ...]:
    if isinstance(value, Mapping):
        return tuple(read_own_unit(symbol, entry) for symbol, entry in value.items())
    units = []
    for item in read_list(value) if isinstance(value, str) else value:
        if isinstance(item, Mapping):
            units.append(read_own_unit(item.get("symbol"), item))
        else:
            units.append(item if isinstance(item, OwnUnit) else read_own_unit(item, None))
    return tuple(units)


def _choice(name: str, scope: Scope, choices: tuple[str, ...], help: str, default_from: str = "") -> Option:
    def read(value: Any) -> str:
        # YAML reads a bare `off` as false.
        chosen = "off" if value is False else value
        if chosen not in choices:
            raise ValueError
        return str(chosen)

    return Option(name, scope, ", ".join(choices), read, None if default_from else choices[0], help, default_from)


_FLAG = "true, false"
_RULES = "rule names, or all"
_DECLARED = (
    Option("locale", "role", "any CLDR locale", _text, "en",
           "Language of numbers, names and messages.", "the project's language, else en"),
    Option("edition", "role", "si, iso, pl-2020, pl-2006, pl-1994, or a TOML file", _text, None,
           "The law or standard to follow.", "pl-2020 for Polish, else si"),
    _choice("per", "role", ("as-typed", "slash", "power", "fraction"),
            "How a quotient of units is printed.", "as-typed, unless the edition sets it"),
    _choice("product", "role", ("space", "dot"),
            "The sign between multiplied units.", "space in si and pl-2020, dot in the older acts"),
    _choice("space", "role", ("normal", "narrow"),
            "The no-break space inside a value: U+00A0 or U+202F.", "normal, unless the edition sets it"),
    _choice("range", "role", ("word", "dash"),
            "What joins the ends of a range.", "word, unless the edition sets it"),
    Option("grouping", "role", _FLAG, read_flag, True, "Group the digits of long numbers in threes."),
    Option("places", "role", f"0 to {limits.ROUNDING_DIGITS}", _count(0), None,
           "Round to this many decimal places."),
    Option("figures", "role", f"1 to {limits.ROUNDING_DIGITS}", _count(1), None,
           "Round to this many significant figures."),
    _choice("rounding", "role", ("half-up", "half-even"), "Where a tie goes. Half up is away from zero."),
    _choice("notation", "role", ("as-typed", "scientific", "engineering", "prefix"),
            "Move the decimal marker into a power of ten or a prefix."),
    _choice("uncertainty", "role", ("as-typed", "concise", "brackets", "repeat"),
            "The form of an uncertainty."),
    Option("convert", "role", "a unit", _text, None, "Print the value in this unit instead."),
    Option("also", "role", "a unit", _text, None, "Add the value in this unit, in brackets."),
    _choice("case", "role", CASES, "The grammatical case of Polish unit names."),
    Option("tooltips", "role", _FLAG, read_flag, False, "In HTML, show the name of a unit on hover."),
    Option("labels", "role", _FLAG, read_flag, False, "In HTML, give each value a spoken label."),
    Option("fields", "role", f"any of {', '.join(FIELDS)}", _fields, (),
           "The fields that settle a symbol with several meanings."),
    Option("units", "page", "symbols, each with names, definition and prefixes", _own_units, (),
           "The project's own units."),
    Option("select", "role", _RULES, _names, (), "Rules to turn on."),
    Option("ignore", "role", _RULES, _names, (), "Rules to turn off."),
    _choice("prose", "page", ("warn", "off"), "Check unmarked quantities."),
    Option("autoformat", "page", _FLAG, read_flag, False, "Typeset unmarked quantities too."),
    _choice("maths", "page", ("expand", "check", "off"),
            "Expand the macros in formulas, only check them, or leave formulas alone."),
    Option("allow", "page", "strings", read_list, (), "Text that is never a finding, such as product names."),
    Option("exclude", "project", "patterns as in .gitignore", read_list, (), "Files that are not checked."),
    Option("include", "project", "patterns as in .gitignore", read_list, (),
           "More files for a folder's search, such as *.py."),
    Option("baseline", "project", "a file", _text, None, "The file of accepted findings.",
           "qtymark-baseline.json at the project's root, if it is there"),
    Option("per_file_ignores", "project", "a table of patterns and rule names", _by_pattern(_names), (),
           "Rules to turn off in some files."),
    Option("per_file_locale", "project", "a table of patterns and locales", _by_pattern(_text), (),
           "The locale of some files."),
)  # fmt: skip

OPTIONS = {option.name: option for option in _DECLARED}
DEFAULTS = {option.name: option.default for option in _DECLARED}
_ALLOWED = {"role": ("role",), "page": ("role", "page"), "project": ("role", "page", "project")}


def read_options(given: Options, scope: Scope = "project", place: str = "") -> dict[str, Any]:
    """Check names and values, and drop options that are None."""
    where = f"{place}: " if place else ""
    options = {}
    for key, value in given.items():
        option = OPTIONS.get(str(key).replace("-", "_"))
        if option is None or option.scope not in _ALLOWED[scope]:
            names = ", ".join(name for name, known in OPTIONS.items() if known.scope in _ALLOWED[scope])
            problem = f'unknown option "{key}"' if option is None else f'"{key}" cannot be set for one {scope}'
            raise OptionError(f"{where}{problem}; the options are {names}")
        if value is not None:
            try:
                options[option.name] = option.read(value)
            except (TypeError, ValueError) as error:
                detail = f": {error}" if option.name == "units" and str(error) else ""
                problem = f'option "{option.name}" cannot be {value!r}{detail}'
                raise OptionError(f"{where}{problem}; it takes {option.values}") from None
    return options


def overlay(*layers: Options) -> dict[str, Any]:
    """Merge options so that the later layer wins."""
    merged: dict[str, Any] = {}
    for layer in layers:
        # Each pair sets one thing in two ways, so either replaces both.
        for pair in (("places", "figures"), ("convert", "also")):
            if not layer.keys().isdisjoint(pair):
                merged = {name: value for name, value in merged.items() if name not in pair}
        merged.update(layer)
    return merged


def split_pairs(text: str) -> dict[str, str]:
    """Read `per=power, ignore=plural, not-legal`. A piece with no `=` continues the value before it."""
    pairs: dict[str, str] = {}
    name = ""
    for piece in text.split(","):
        if "=" in piece:
            name, value = (part.strip() for part in piece.split("=", 1))
            pairs[name] = value
        elif name:
            pairs[name] += "," + piece.strip() if piece.strip() else ""
        else:
            raise OptionError(f'"{text.strip()}" is not a list of name=value')
    return pairs
