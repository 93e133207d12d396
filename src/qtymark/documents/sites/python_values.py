"""The values that a Python file gives its names, as far as they can be known without running it."""

import ast
import os
import warnings
from collections.abc import Iterator
from typing import Any

from qtymark.base.errors import QtymarkError
from qtymark.base.files import read_file
from qtymark.documents.sites.site import MOST_ITEMS, Unread

# Stands among the names for all that `from … import *` may have set.
ANY_NAME = "*"
_CHANGING_METHODS = frozenset(
    {"append", "extend", "insert", "add", "update", "remove", "discard", "pop", "clear", "setdefault"}
)


def read_names(path: str, importers: tuple[str, ...] = ()) -> dict[str, Any]:
    """Literals, and what is plainly built from them. Any other value, or part of one, is an `Unread`."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(read_file(path).text)
        module = _Module(path, importers)
        for statement in tree.body:
            module.follow(statement)
    except SyntaxError as error:
        raise QtymarkError(f"{os.path.relpath(path)}:{error.lineno}: not valid Python: {error.msg}") from None
    except (RecursionError, MemoryError):
        raise QtymarkError(f"{os.path.relpath(path)}: it is too deeply nested") from None
    return module.names


class _Module:
    def __init__(self, path: str, importers: tuple[str, ...]) -> None:
        self.path = path
        self.importers = (*importers, path)
        self.names: dict[str, Any] = {}

    def follow(self, statement: ast.stmt) -> None:
        match statement:
            case ast.Assign(targets, value) if all(isinstance(target, ast.Name) for target in targets):
                self.names |= dict.fromkeys(_changed_names(statement), self._value(value))
            case ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
                self.names[name] = self._value(value)
            case ast.AugAssign(ast.Name(name), ast.Add() | ast.BitOr(), value):
                self._add(name, self._value(value), statement)
            case ast.Assign([ast.Subscript(ast.Name(name), ast.Constant(key))], value):
                self._add(name, {key: self._value(value)}, statement)
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "append" | "add"), [item], [])):
                self._add(name, [self._value(item)], statement)
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "extend" | "update"), [more], [])):
                self._add(name, self._value(more), statement)
            case ast.ImportFrom(module, aliases):
                self._import(module or "", aliases, statement)
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                pass
            case _:
                # A branch or a loop: what it changes keeps its last certain value, as a default.
                for name in _changed_names(statement):
                    self.names[name] = self._unread(statement, self.names.get(name))

    def _unread(self, node: ast.stmt | ast.expr, default: Any = None) -> Unread:
        return Unread(self.path, node.lineno, default.default if isinstance(default, Unread) else default)

    def _add(self, name: str, more: Any, statement: ast.stmt) -> None:
        self.names[name] = self._joined(self.names.get(name, self._unread(statement)), more, statement)

    def _import(self, module: str, aliases: list[ast.alias], statement: ast.stmt) -> None:
        """Settings that several projects share are often in a module beside conf.py."""
        path = os.path.join(os.path.dirname(self.path), *module.split(".")) + ".py"
        is_local = os.path.isfile(path) and path not in self.importers
        try:
            theirs = read_names(path, self.importers) if is_local else {ANY_NAME: self._unread(statement)}
        except QtymarkError:
            theirs = {ANY_NAME: self._unread(statement)}
        for alias in aliases:
            if alias.name == ANY_NAME:
                self.names |= theirs
            else:
                self.names[alias.asname or alias.name] = theirs.get(alias.name, self._unread(statement))

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name) if name in self.names:
                return self.names[name]
            case ast.List(elements) | ast.Tuple(elements) | ast.Set(elements):
                parts = [self._value(e.value) if isinstance(e, ast.Starred) else [self._value(e)] for e in elements]
                return self._all_joined([], parts, node)
            case ast.Dict(keys, values):
                return self._all_joined({}, list(map(self._pair, keys, values)), node)
            case ast.Call(ast.Name("dict"), [], keywords):
                pairs = [self._pair(ast.Constant(k.arg) if k.arg else None, k.value) for k in keywords]
                return self._all_joined({}, pairs, node)
            case ast.BinOp(left, ast.Add() | ast.BitOr(), right):
                return self._joined(self._value(left), self._value(right), node)
            case ast.Call(ast.Attribute(_, "getenv") | ast.Attribute(ast.Attribute(_, "environ"), "get"), [_, default]):
                return self._unread(node, self._value(default))
        return self._unread(node)

    def _pair(self, key: ast.expr | None, value: ast.expr) -> Any:
        """One entry of a dictionary, or with no key all those that `**` brings."""
        if key is None:
            return self._value(value)
        name = self._value(key)
        return {name: self._value(value)} if isinstance(name, str | int) else self._unread(key)

    def _all_joined(self, whole: Any, parts: list[Any], node: ast.expr) -> Any:
        for part in parts:
            whole = self._joined(whole, part, node)
        return whole

    def _joined(self, first: Any, second: Any, node: ast.stmt | ast.expr) -> Any:
        """Two strings, lists or dictionaries as one. Of a list or a dictionary, the part that is known is kept."""
        known = [part.default if isinstance(part, Unread) else part for part in (first, second)]
        is_whole = not isinstance(first, Unread) and not isinstance(second, Unread)
        joined: Any
        match known:
            case [str(), str()] | [list(), list()]:
                joined = known[0] + known[1]
            case [dict(), dict()]:
                joined = known[0] | known[1]
            case [list() | dict() as part, _] | [_, list() | dict() as part]:
                return self._unread(node, part)
            case _:
                return self._unread(node)
        if len(joined) > MOST_ITEMS:
            return self._unread(node)
        return joined if is_whole else self._unread(node, joined)


def _changed_names(statement: ast.stmt) -> Iterator[str]:
    for root in statement.targets if isinstance(statement, ast.Assign) else [statement]:
        for node in ast.walk(root):
            match node:
                case ast.Name(name, ast.Store() | ast.Del()):
                    yield name
                case ast.Subscript(ast.Name(name), _, ast.Store() | ast.Del()):
                    yield name
                case ast.Call(ast.Attribute(ast.Name(name), method)) if method in _CHANGING_METHODS:
                    yield name
                case ast.alias(name, alias):
                    yield alias or name
                case ast.Call(ast.Name("exec")):
                    yield ANY_NAME
