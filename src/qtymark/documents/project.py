"""A project's settings: qtymark.toml or pyproject.toml, under those of the host."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from qtymark.base.errors import OptionError
from qtymark.base.files import parse_toml, read_file
from qtymark.base.findings import Finding
from qtymark.base.locales import find_locale, host_locale
from qtymark.base.options import Options, overlay
from qtymark.documents import baseline
from qtymark.documents.options import checked_options, profile_for
from qtymark.units.profile import Profile

CONFIG_FILES = ("qtymark.toml", "pyproject.toml")


@cache
def path_matcher(patterns: tuple[str, ...]) -> Callable[[str], bool]:
    """Tells the relative paths that some patterns match, as those of a .gitignore would."""
    # Slow to import, and most projects have no pattern.
    from pathspec import GitIgnoreSpec

    try:
        return GitIgnoreSpec.from_lines(patterns).match_file
    except (ValueError, re.error) as error:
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
        for name in CONFIG_FILES:
            path = os.path.join(candidate, name)
            if os.path.isfile(path) and (options := read_config(path)) is not None:
                return path, options
    return None, {}


def _locale_option(language: object) -> Options:
    locale = host_locale(language) if language else None
    return {"locale": locale} if locale else {}


class Project:
    """Options in layers, the nearest last: the host's language, a configuration file, the host, the command's flags.

    Patterns and the baseline's path count from the configuration file's folder, from `folder` for the host, and from
    the working folder for flags. Data files are read only from inside `root`. On a multilingual site, `language_of`
    gives the language of a translated page from its path, and None for any other. `own_macros` are the TeX macros
    that the project defines itself, and `preamble` is its LaTeX preamble, which may declare units to siunitx.
    """

    def __init__(
        self,
        folder: str,
        host: Options,
        *,
        language: object = None,
        config: tuple[str | None, Options] | None = None,
        root: str | None = None,
        has_siunitx: bool = False,
        own_macros: frozenset[str] = frozenset(),
        preamble: str = "",
        flags: Options | None = None,
        language_of: Callable[[str], str | None] | None = None,
    ) -> None:
        self.root = root
        self.has_siunitx = has_siunitx
        self.own_macros = own_macros
        self.preamble = preamble
        self.folder = os.path.abspath(folder)
        self.config_file, from_file = find_config(folder) if config is None else config
        self.language_of = language_of
        self._chosen = overlay(from_file, host, flags or {})
        self.options = overlay(_locale_option(language), self._chosen)
        config_folder = os.path.dirname(os.path.abspath(self.config_file)) if self.config_file else self.folder
        self._bases = dict.fromkeys(from_file, config_folder) | dict.fromkeys(host, self.folder)
        if flags:
            self._bases |= dict.fromkeys(flags, os.getcwd())
        self.profile = profile_for(self.options)

    def _matches(self, option: str, patterns: tuple[str, ...], path: str | None) -> bool:
        if not path or not patterns:
            return False
        relative = os.path.relpath(path, self._bases[option])
        return path_matcher(patterns)(f"{relative}/" if os.path.isdir(path) else relative)

    def is_excluded(self, path: str | None) -> bool:
        """True of a file or folder that is never checked."""
        return self._matches("exclude", self.options.get("exclude", ()), path)

    def is_included(self, path: str) -> bool:
        """True of a file that `include` adds to a folder's search."""
        return self._matches("include", self.options.get("include", ()), path)

    def ignored_in(self, path: str | None) -> frozenset[str]:
        """The rules that are not reported in a file."""
        return frozenset(rule for rules in self._values_for("per_file_ignores", path) for rule in rules)

    def _values_for(self, option: str, path: str | None) -> list[Any]:
        return [value for pattern, value in self.options.get(option, ()) if self._matches(option, (pattern,), path)]

    def profile_of(self, path: str | None, language: object = None) -> Profile:
        """The profile in one file's locale. `language`, the file's own, yields to the option `locale`."""
        locales = self._values_for("per_file_locale", path)
        of_file = {"locale": locales[-1]} if locales else self._locale_of_translation(path)
        return profile_for(self.options, _locale_option(language), self._chosen, of_file)

    def _locale_of_translation(self, path: str | None) -> Options:
        option = _locale_option(self.language_of(path) if path and self.language_of else None)
        # A project that asks for de-CH keeps it in the pages that say only de.
        is_less_exact = option.get("locale") == find_locale(self.options.get("locale", "en")).language
        return {} if is_less_exact else option

    def baseline_file(self, path: str | None = None) -> str | None:
        """The baseline in force for a file: that of the option, or else the nearest above the file or the project."""
        if "baseline" in self.options:
            return os.path.normpath(os.path.join(self._bases["baseline"], self.options["baseline"]))
        starts = [os.path.dirname(os.path.abspath(path)), self.folder] if path else [self.folder]
        files = (os.path.join(folder, baseline.FILE_NAME) for start in starts for folder in folders_upwards(start))
        return next(filter(os.path.lexists, files), None)

    def new_findings(self, findings: Iterable[Finding], texts: Mapping[str, str] | None = None) -> list[Finding]:
        """The findings that the baseline does not accept, in their order. Give all of one file's in one call.

        `texts` has the text of files that are not saved, by path. A damaged baseline raises `QtymarkError`.
        """
        findings = list(findings)
        files = {path: self.baseline_file(path) for path in {None, *(finding.path for finding in findings)}}
        accepted: set[Finding] = set()
        for file in sorted(set(filter(None, files.values()))):
            under_it = [finding for finding in findings if finding.path and files[finding.path] == file]
            accepted |= baseline.read_baseline(file).accepted(under_it, baseline.Lines(texts))
        return [finding for finding in findings if finding not in accepted]
