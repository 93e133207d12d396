"""The shape of an edition file, and a check that names the key of any mistake."""

from typing import Any

from qtymark.base.errors import EditionError

FORMAT = 1

# In a shape, a tuple lists the values allowed, "*" stands for any key, and "!" marks a key that must be there.
TEXT = object()
# A provision of this edition, or `{ guidance = "…" }` for another source.
CITED = object()
_RULE_PROVISIONS = {"*": str}
_COLUMN = {"key!": str, "heading!": TEXT, "group": TEXT, "width": int, "align": ("left", "center", "right")}
ROW_KEYS = {
    "unit": str,
    "prefix": str,
    "provision": str,
    "field": TEXT,
    "equals": str,
    "restated": [str],
    "joined": [str],
}
_TABLE = {
    "label": TEXT,
    "title!": TEXT,
    "provision": str,
    "numbered": bool,
    "restricted": bool,
    "columns!": [_COLUMN],
    "rows!": [{**ROW_KEYS, "no": str, "symbol": str, "*": TEXT}],
    "notes": [{"mark": str, "text!": TEXT, "restated": bool}],
}
_EDITION = {
    "format!": int,
    "extends": str,
    "name": str,
    "language": str,
    "citation": str,
    "source": TEXT,
    "include": [str],
    "tables-from": str,
    "typography": {
        "product": ("space", "dot"),
        "times": ("×", "·"),
        "space": ("normal", "narrow"),
        "per": ("as-typed", "slash", "power", "fraction"),
        "range": ("word", "dash"),
        "decimal-marker": (",", "."),
        "group-from": (4, 5),
        "group-fraction-from": (4, 5),
        "joined-products": bool,
        "square-first": bool,
    },
    "naming": {"*": str},
    "rules": {"off": [str], "on": [str], "on-here-only": [str]},
    "provisions": _RULE_PROVISIONS,
    "guidance": _RULE_PROVISIONS,
    "no-prefix": {"*": CITED},
    "admitted": {"*": {"provision": str, "guidance": str, "field": TEXT, "symbol": str, "quantity": TEXT}},
    "banned": {"*": {"provision": str, "instead": str}},
    "units": {"*": {"names": object, "name": object, "definition": str, "prefixes": bool, "provision": str}},
    "groups": {"*": {"label": TEXT, "title!": TEXT}},
    "tables": {"*": _TABLE},
    "cells": [{"table!": str, "row": object, "column": str, "note": str, "text!": TEXT}],
}
_TYPE_NAMES = {str: "a string", int: "a whole number", bool: "true or false"}


def mistake(file: str, key: str, problem: str) -> EditionError:
    return EditionError(f"{file}: {key}: {problem}")


def check_shape(data: dict[str, Any], file: str) -> None:
    version = data.get("format")
    if version != FORMAT:
        newer = isinstance(version, int) and version > FORMAT
        problem = f"version {version} needs a newer qtymark" if newer else f"write format = {FORMAT} at the top"
        raise mistake(file, "format", problem)
    _check(data, _EDITION, file, "")
    for table_id, table in data.get("tables", {}).items():
        keys = {column["key"] for column in table["columns"]}
        if not keys or any(column.get("width", 1) < 1 for column in table["columns"]):
            raise mistake(file, f"tables.{table_id}.columns", "needs at least one column, and widths from 1")
        for number, row in enumerate(table["rows"], 1):
            if stray := row.keys() - keys - ROW_KEYS.keys():
                problem = f"no such column; the columns are {', '.join(sorted(keys))}"
                raise mistake(file, f"tables.{table_id}.rows[{number}].{min(stray)}", problem)


def _check(value: Any, shape: Any, file: str, key: str) -> None:
    if shape is TEXT:
        _check(value, {"en": str, "pl": str} if isinstance(value, dict) else str, file, key)
    elif shape is CITED:
        _check(value, {"guidance!": str} if isinstance(value, dict) else str, file, key)
    elif isinstance(shape, tuple):
        if value not in shape:
            raise mistake(file, key, f"cannot be {value!r}; it takes {', '.join(map(_shown, shape))}")
    elif isinstance(shape, list):
        if not isinstance(value, list):
            raise mistake(file, key, "must be a list")
        for number, item in enumerate(value, 1):
            _check(item, shape[0], file, f"{key}[{number}]")
    elif isinstance(shape, dict):
        _check_table(value, shape, file, key)
    elif not isinstance(value, shape):
        raise mistake(file, key, f"must be {_TYPE_NAMES[shape]}")


def _shown(choice: object) -> str:
    """Quote a sign, which a list with commas would swallow."""
    return str(choice) if str(choice)[0].isalnum() else f'"{choice}"'


def _check_table(value: Any, shape: dict[str, Any], file: str, key: str) -> None:
    if not isinstance(value, dict):
        raise mistake(file, key, "must be a table")
    path = f"{key}." if key else ""
    shapes = {name.rstrip("!"): inner for name, inner in shape.items()}
    for name, item in value.items():
        if name not in shapes and "*" not in shapes:
            raise mistake(file, path + name, f"unknown key; the keys are {', '.join(shapes)}")
        _check(item, shapes.get(name, shapes.get("*")), file, path + name)
    for name in shape:
        if name.endswith("!") and name[:-1] not in value:
            raise mistake(file, path + name[:-1], "is missing")
