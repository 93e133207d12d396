"""A project's settings: qtymark.toml or pyproject.toml, under those of the host."""

import os
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

from qtymark.base.errors import OptionError
from qtymark.base.files import parse_toml, read_file
from qtymark.base.locales import host_locale
from qtymark.base.options import Options, overlay
from qtymark.documents.options import checked_options, profile_for
from qtymark.units.profile import Profile

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

_FILE_NAMES = ("qtymark.toml", "pyproject.toml")
_PATTERN_OPTIONS = ("exclude", "per_file_ignores", "per_file_locale")


@cache
def pattern_spec(patterns: tuple[str, ...]) -> "GitIgnoreSpec":
    from pathspec import GitIgnoreSpec

    try:
        return GitIgnoreSpec.from_lines(patterns)
    except ValueError as error:
        raise OptionError(f"a file pattern is not valid: {error}") from None


def read_config(path: str) -> dict[str, Any] | None:
    """The options of one file; None if it is a pyproject.toml with nothing for qtymark."""
    text = read_file(path).text
    is_pyproject = os.path.basename(path) == "pyproject.toml"
    if is_pyproject and "qtymark" not in text:
        return None
    data = parse_toml(text, path)
    tool = data.get("tool")
    table = tool.get("qtymark") if isinstance(tool, dict) else None if is_pyproject else data
    if table is not None and not isinstance(table, dict):
        raise OptionError(f"{path}: tool.qtymark must be a table of options")
    return None if table is None else checked_options(table, "project", path, os.path.dirname(path))


def folders_upwards(folder: str) -> Iterator[str]:
    """A folder and those above it, up to the root of its repository."""
    folder = os.path.abspath(folder)
    while True:
        yield folder
        parent = os.path.dirname(folder)
        if parent == folder or os.path.exists(os.path.join(folder, ".git")):
            return
        folder = parent


def find_config(folder: str) -> tuple[str | None, dict[str, Any]]:
    for candidate in folders_upwards(folder):
        for name in _FILE_NAMES:
            path = os.path.join(candidate, name)
            if os.path.isfile(path) and (options := read_config(path)) is not None:
                return path, options
    return None, {}


class Project:
    """Patterns from a configuration file count from its folder, and the host's from `folder`.
    Data files are read only from inside `root`."""

    def __init__(
        self,
        folder: str,
        host: Options,
        *,
        language: object = None,
        config: tuple[str | None, Options] | None = None,
        root: str | None = None,
        has_siunitx: bool = False,
    ) -> None:
        self.root = root
        self.has_siunitx = has_siunitx
        self.folder = os.path.abspath(folder)
        self.config_file, from_file = find_config(folder) if config is None else config
        locale = host_locale(language) if language else None
        self.options = overlay({"locale": locale} if locale else {}, from_file, host)
        config_folder = os.path.dirname(os.path.abspath(self.config_file)) if self.config_file else self.folder
        self._bases = {name: self.folder if name in host else config_folder for name in _PATTERN_OPTIONS}
        self.profile = profile_for(self.options)

    def _matches(self, option: str, patterns: tuple[str, ...], path: str) -> bool:
        relative = os.path.relpath(path, self._bases[option]) + "/" * os.path.isdir(path)
        return bool(patterns) and pattern_spec(patterns).match_file(relative)

    def is_excluded(self, path: str | None) -> bool:
        patterns = self.options.get("exclude", ())
        return bool(path and patterns) and self._matches("exclude", patterns, path or "")

    def ignored_in(self, path: str | None) -> frozenset[str]:
        """The rules that are not reported in a file."""
        pairs = self.options.get("per_file_ignores", ()) if path else ()
        rules = (
            rule
            for pattern, rules in pairs
            if self._matches("per_file_ignores", (pattern,), path or "")
            for rule in rules
        )
        return frozenset(rules)

    def profile_of(self, path: str | None) -> Profile:
        pairs = self.options.get("per_file_locale", ()) if path else ()
        locales = [locale for pattern, locale in pairs if self._matches("per_file_locale", (pattern,), path or "")]
        return profile_for(self.options, {"locale": locales[-1]} if locales else {})
