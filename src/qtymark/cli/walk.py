"""Finds the files to check."""

import os
from collections.abc import Iterator

from qtymark.base.files import is_inside_folder
from qtymark.cli.gitignore import Ignores, ignores_above
from qtymark.cli.includes import included_files
from qtymark.documents.formats import SEARCHED, Syntax
from qtymark.documents.projects import Projects
from qtymark.documents.word import is_word_file

Files = dict[str, Syntax | None]

_NEVER_SOURCES = frozenset({"node_modules", "site-packages", "__pycache__", "_build", "_sources"})
# Text files that hold no prose.
_NOT_DOCUMENTS = ("requirements", "constraints", "cmakelists", "robots")


def find_files(paths: list[str], projects: Projects) -> Files:
    """Each file once, with its syntax.

    What is named is checked even if git or the build leaves it out. `exclude` holds always, for pre-commit's sake.
    """
    found: dict[str, str] = {}
    for given in paths:
        for path in _walk(given, ignores_above(given), projects) if os.path.isdir(given) else [given]:
            if not projects.is_excluded(path):
                found.setdefault(os.path.realpath(path), path)
    files = {path: projects.syntax_of(path) for path in found.values()}
    folders = [path for path in paths if os.path.isdir(path)]
    pages = list(files) if folders else []
    while pages:
        page = pages.pop()
        for file, syntax in included_files(page, files[page], projects):
            name = os.path.abspath(file) if os.path.isabs(page) else os.path.relpath(file)
            path = found.get(os.path.realpath(file), name)
            is_new = files.get(path) in (None, "text")
            if is_new and _is_in_search(path, folders) and not projects.is_excluded(path):
                found[os.path.realpath(path)], files[path] = path, syntax
                pages.append(path)
    return files


def _is_in_search(path: str, folders: list[str]) -> bool:
    return os.path.isfile(path) and any(is_inside_folder(path, folder) for folder in folders)


def is_document(path: str, projects: Projects) -> bool:
    """True of a file of a type that the command reads."""
    return projects.syntax_of(path) is not None or is_word_file(path)


def _walk(folder: str, ignores: Ignores, projects: Projects) -> Iterator[str]:
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError:
        # Reading it as a file reports the cause, and the run goes on.
        yield folder
        return
    ignores = ignores.inside(folder)
    for entry in entries:
        path = os.path.normpath(entry.path)
        if entry.is_dir(follow_symlinks=False):
            if _may_hold_sources(path) and not ignores.has(path, is_folder=True) and not projects.is_excluded(path):
                yield from _walk(path, ignores, projects)
        elif _is_file_or_broken_link(path) and _is_wanted(path, projects) and not ignores.has(path, is_folder=False):
            yield path


def _is_file_or_broken_link(path: str) -> bool:
    """A broken link is reported, but a pipe would hang the run."""
    return os.path.isfile(path) or not os.path.exists(path)


def _may_hold_sources(folder: str) -> bool:
    name = os.path.basename(folder)
    return not (name.startswith(".") or name in _NEVER_SOURCES or os.path.exists(os.path.join(folder, "pyvenv.cfg")))


def _is_wanted(path: str, projects: Projects) -> bool:
    # Word keeps a lock file beside each document that it has open.
    if not is_document(path, projects) or os.path.basename(path).startswith("~$"):
        return False
    if projects.of(path).is_included(path):
        return True
    name = os.path.basename(path).lower()
    if name.startswith(_NOT_DOCUMENTS) and projects.syntax_of(path) == "text":
        return False
    site = projects.site_of(path)
    if site is None:
        return name.endswith(SEARCHED)
    return (name.endswith(SEARCHED) or site.syntax_of(path) is not None) and not site.leaves_out(path)
