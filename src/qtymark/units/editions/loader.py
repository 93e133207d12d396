"""Finds an edition by name or path, and reads its files."""

import os
from functools import cache
from typing import Any

from qtymark.base.errors import EditionError, QtymarkError
from qtymark.base.files import parse_toml, read_data, read_file
from qtymark.units.editions.edition import Edition, stamp
from qtymark.units.editions.merge import merge_file
from qtymark.units.editions.schema import FORMAT, check_shape, mistake

# Newest first: the order in which "it was legal under …" looks through them.
BUILT_IN = ("pl-2020", "pl-2006", "pl-1994", "si", "iso")
_DEFAULT_BY_LANGUAGE = {"pl": "pl-2020"}
_FALLBACK = "si"

_own_editions: dict[str, Edition] = {}


def default_edition(language: str) -> str:
    return _DEFAULT_BY_LANGUAGE.get(language, _FALLBACK)


def edition_path(name: str, folder: str) -> str:
    """Make a file name absolute, and leave a built-in name as it is."""
    return os.path.abspath(os.path.join(folder, name)) if name.lower().endswith(".toml") else name


def load_edition(name: str) -> Edition:
    if name in BUILT_IN:
        return _built_in(name)
    if not name.lower().endswith(".toml"):
        raise EditionError(f'option "edition" cannot be "{name}"; it takes {", ".join(BUILT_IN)}, or a .toml file')
    path = os.path.abspath(name)
    if path not in _own_editions or _own_editions[path].is_stale():
        _own_editions[path] = _own(path, ())
    return _own_editions[path]


def built_in_data(name: str) -> dict[str, Any]:
    data = read_data("units", "editions", "data", name, "edition.toml")
    for part in data["include"]:
        _include(data, read_data("units", "editions", "data", name, part))
    return data


@cache
def _built_in(name: str) -> Edition:
    data = built_in_data(name)
    return merge_file(_built_in(data["extends"]) if "extends" in data else _root(), data, name)


def _root() -> Edition:
    """What every edition starts from: no units, and the rules of style off."""
    return merge_file(Edition(), read_data("units", "editions", "data", "defaults.toml"), "defaults")


def _include(data: dict[str, Any], part: dict[str, Any]) -> None:
    for section in ("groups", "tables"):
        data.setdefault(section, {}).update(part.get(section, {}))


def _read(path: str) -> dict[str, Any]:
    try:
        return parse_toml(read_file(path).text, path)
    except QtymarkError as error:
        raise EditionError(str(error)) from None


def _own(path: str, children: tuple[str, ...]) -> Edition:
    if path in children:
        raise mistake(children[-1], "extends", f"{path} extends itself")
    stamps = [stamp(path)]
    data = _read(path)
    check_shape(data, path)
    folder = os.path.dirname(path)
    for name in data.get("include", ()):
        part_path = os.path.join(folder, name)
        stamps.append(stamp(part_path))
        part = _read(part_path)
        if stray := part.keys() - {"format", "groups", "tables"}:
            raise mistake(part_path, min(stray), "an included file holds only tables and groups")
        check_shape({"format": FORMAT, **part}, part_path)
        _include(data, part)
    base = edition_path(data.get("extends", _FALLBACK), folder)
    if base not in BUILT_IN and not os.path.isfile(base):
        raise mistake(path, "extends", f'there is no "{base}"; it takes {", ".join(BUILT_IN)}, or a .toml file')
    if data.get("tables-from", _FALLBACK) not in BUILT_IN:
        raise mistake(path, "tables-from", f"it takes {', '.join(BUILT_IN)}")
    parent = _built_in(base) if base in BUILT_IN else _own(base, (*children, path))
    edition = merge_file(parent, data, path)
    edition.stamps += tuple(stamps)
    return edition
