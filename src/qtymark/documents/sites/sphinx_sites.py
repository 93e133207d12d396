"""Sphinx's settings, from conf.py or from a Jupyter Book's _config.yml."""

import os
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from qtymark.documents.formats import Syntax, syntax_of
from qtymark.documents.sites.python_values import ANY_NAME, read_names
from qtymark.documents.sites.site import Site, Unread, items, strings, table, without_unread
from qtymark.documents.sites.yaml_values import read_yaml

_PREFIX = "qtymark_"
# Other programs have a conf.py too, but would set none of these.
_SPHINX_NAMES = frozenset(
    {ANY_NAME, "project", "extensions", "language", "source_suffix", "exclude_patterns", "include_patterns"}
    | {"html_theme", "master_doc", "root_doc", "suppress_warnings", "templates_path"}
)
_DOCSTRING_EXTENSIONS = ("autodoc", "autosummary", "autoapi", "automodapi", "napoleon", "numpydoc")
_ASSET_FOLDERS = ("templates_path", "html_static_path", "html_extra_path")
_GLOB_PART = re.compile(r"\*\*|\*|\?|\[!?\]?[^\]]*\]|.", re.DOTALL)
_WILDCARDS = {"**": ".*", "*": "[^/]*", "?": "[^/]"}


def read_conf_py(path: str) -> Site | None:
    """None if the file is not Sphinx's."""
    names = read_names(path)
    is_sphinx = any(name in _SPHINX_NAMES or name.startswith(_PREFIX) for name in names)
    is_in_package = os.path.exists(os.path.join(os.path.dirname(path), "__init__.py"))
    if not is_sphinx or (is_in_package and "extensions" not in names):
        return None
    if ANY_NAME in names:
        names.setdefault("language", names[ANY_NAME])
    return _site(path, names)


def read_book(path: str) -> Site | None:
    """None if the file is not a Jupyter Book's; Jekyll's has the same name."""
    data = read_yaml(path)
    if "sphinx" not in data and not os.path.isfile(os.path.join(os.path.dirname(path), "_toc.yml")):
        return None
    sphinx = table(data.get("sphinx"))
    settings = {
        "exclude_patterns": data.get("exclude_patterns"),
        "extensions": sphinx.get("extra_extensions"),
        "external_toc_exclude_missing": data.get("only_build_toc_files"),
        "html_static_path": ["_static"],
    }
    return _site(path, settings | {str(name): value for name, value in table(sphinx.get("config")).items()})


def _site(path: str, settings: Mapping[str, Any]) -> Site:
    folder = os.path.dirname(path)
    site = Site(path, sources=folder, root=folder)
    for name, value in settings.items():
        if name.startswith(_PREFIX):
            site.options[name.removeprefix(_PREFIX)] = site.known(name, value, name.removeprefix(_PREFIX))
    site.set_language("language", settings.get("language"))
    site.suffixes = _suffixes(site, settings.get("source_suffix"))
    site.skips = _skips(site, settings)
    site.suppressed_rules = tuple(
        name.removeprefix("qtymark.")
        for name in strings(settings.get("suppress_warnings"))
        if name.startswith("qtymark.")
    )
    site.reads_docstrings = any(
        kind in extension for extension in strings(settings.get("extensions")) for kind in _DOCSTRING_EXTENSIONS
    )
    latex = without_unread([settings.get("latex_elements"), settings.get("latex_additional_files")], [], path)
    site.has_siunitx = "siunitx" in str(latex)
    site.preamble = "\n".join(strings(table(settings.get("latex_elements")).get("preamble")))
    site.own_macros = frozenset(_own_macros(settings, site.preamble))
    return site


def _suffixes(site: Site, setting: Any) -> dict[str, Syntax]:
    value = site.known("source_suffix", setting)
    parsers = value if isinstance(value, Mapping) else dict.fromkeys(strings(value))
    # Read as plain text, a page of reST would have its code "fixed". The other way round, nothing is harmed.
    suffixes: dict[str, Syntax] = {".txt": "rst"} if isinstance(setting, Unread) else {}
    for suffix, parser in parsers.items():
        usual = syntax_of(f"page{suffix}")
        if parser == "restructuredtext" or (parser is None and usual in (None, "text")):
            suffixes[str(suffix)] = "rst"
        elif parser in ("markdown", "myst", "myst-nb") and usual in (None, "text", "rst"):
            suffixes[str(suffix)] = "markdown"
    return suffixes


def _skips(site: Site, settings: Mapping[str, Any]) -> Callable[[str], bool]:
    excluded = strings(site.known("exclude_patterns", settings.get("exclude_patterns"), "exclude"))
    excluded += [os.path.normpath(folder) for name in _ASSET_FOLDERS for folder in strings(settings.get(name))]
    included = site.known("include_patterns", settings.get("include_patterns"), "exclude")
    is_whole = included is not None and not isinstance(settings["include_patterns"], Unread)
    is_excluded, is_included = _matcher(excluded), _matcher(strings(included) if is_whole else ["**"])
    is_listed = _matcher(["**"])
    if settings.get("external_toc_exclude_missing") is True:
        contents = read_yaml(os.path.join(site.folder, (*strings(settings.get("external_toc_path")), "_toc.yml")[0]))
        is_listed = _matcher(list(_listed_pages(without_unread(contents, [], site.file))))

    def skips(name: str) -> bool:
        parts = name.split("/")
        with_folders = ("/".join(parts[:count]) for count in range(1, len(parts) + 1))
        is_in_contents = is_listed(name) or is_listed(os.path.splitext(name)[0])
        return any(map(is_excluded, with_folders)) or not is_included(name) or not is_in_contents

    return skips


def _listed_pages(contents: Any) -> Iterator[str]:
    """The pages and patterns in a _toc.yml, at any depth."""
    for key, value in table(contents).items():
        if key in ("root", "file", "glob") and isinstance(value, str):
            yield os.path.normpath(value).replace(os.sep, "/")
        for entry in items(value):
            yield from _listed_pages(entry)


def _matcher(patterns: list[str]) -> Callable[[str], bool]:
    """Sphinx's patterns match a whole path, and only ** crosses a slash."""
    compiled = [re.compile("".join(map(_regex, _GLOB_PART.findall(pattern)))) for pattern in patterns]
    return lambda name: any(pattern.fullmatch(name) for pattern in compiled)


def _regex(part: str) -> str:
    if part.startswith("[") and len(part) > 2:
        members = re.escape(part[1:-1]).replace(r"\-", "-")
        choice = f"[^/{members[1:]}]" if members.startswith("!") else f"[{members}]"
        try:
            return re.compile(choice).pattern
        except re.error:
            return re.escape(part)
    return _WILDCARDS.get(part) or re.escape(part)


def _own_macros(settings: Mapping[str, Any], preamble: str) -> Iterator[str]:
    for name in ("mathjax_config", "mathjax2_config", "mathjax3_config", "mathjax4_config"):
        config = table(settings.get(name))
        tex = table(config.get("tex") or config.get("TeX"))
        yield from map(str, table(tex.get("macros") or tex.get("Macros")))
    if preamble:
        from qtymark.documents.macros import defined_macros

        yield from defined_macros(preamble)
