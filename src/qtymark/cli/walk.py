"""Finds the files to check."""

import os
from collections.abc import Iterator

from qtymark.base.errors import QtymarkError
from qtymark.base.files import read_file
from qtymark.cli.projects import Projects
from qtymark.documents.document import syntax_of
from qtymark.documents.project import folders_upwards, pattern_spec

_NEVER_SOURCES = frozenset({"node_modules", "site-packages", "__pycache__", "_build", "_sources"})
# Text files that hold no prose.
_NOT_DOCUMENTS = ("requirements", "constraints", "cmakelists", "robots")

Ignores = tuple[tuple[str, tuple[str, ...]], ...]


def find_files(paths: list[str], projects: Projects) -> Iterator[str]:
    """A file that is named is checked even if git ignores it. `exclude` holds always, for pre-commit's sake."""
    seen = set()
    for given in paths:
        above = reversed(list(folders_upwards(given))[1:]) if os.path.isdir(given) else ()
        ignores = tuple(rules for folder in above for rules in _ignore_file(folder))
        for path in _walk(given, ignores, projects) if os.path.isdir(given) else [given]:
            real = os.path.realpath(path)
            if real not in seen and not projects.at(os.path.dirname(path) or ".").is_excluded(path):
                seen.add(real)
                yield path


def _ignore_file(folder: str) -> Ignores:
    path = os.path.join(folder, ".gitignore")
    try:
        lines = read_file(path).text.splitlines() if os.path.isfile(path) else []
    except QtymarkError:
        return ()
    patterns = tuple(line for line in lines if line.strip() not in ("", "!") and not line.endswith("\\"))
    return ((folder, patterns),) if lines else ()


def _is_ignored(path: str, ignores: Ignores, *, is_folder: bool) -> bool:
    for folder, patterns in reversed(ignores):
        verdict = pattern_spec(patterns).check_file(os.path.relpath(path, folder) + "/" * is_folder).include
        if verdict is not None:
            return verdict
    return False


def _walk(folder: str, ignores: Ignores, projects: Projects) -> Iterator[str]:
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError:
        # Reading it as a file reports the cause, and the run goes on.
        yield folder
        return
    ignores += _ignore_file(folder)
    for entry in entries:
        path = os.path.normpath(entry.path)
        if entry.is_dir(follow_symlinks=False):
            skipped = entry.name.startswith(".") or entry.name in _NEVER_SOURCES or os.path.exists(f"{path}/pyvenv.cfg")
            if (
                not skipped
                and not _is_ignored(path, ignores, is_folder=True)
                and not projects.at(folder).is_excluded(path)
            ):
                yield from _walk(path, ignores, projects)
        elif (syntax := syntax_of(path)) and not _is_ignored(path, ignores, is_folder=False):
            is_list = syntax == "text" and entry.name.lower().startswith(_NOT_DOCUMENTS)
            if not is_list and (entry.is_file() or not os.path.exists(path)):
                yield path
