"""The projects of the open files, kept in step with the files that configure them."""

import os

from qtymark.base.options import Options
from qtymark.documents.document import Document
from qtymark.documents.formats import Syntax
from qtymark.documents.options import checked_options
from qtymark.documents.project import folders_upwards
from qtymark.documents.projects import CONFIG_NAMES, Projects
from qtymark.units.editions.edition import Stamp, stamp

# By an editor's name for the language: for a buffer that has no file yet, and for a file with another suffix.
_LANGUAGES: dict[str | None, Syntax] = {
    "markdown": "markdown",
    "myst": "markdown",
    "rst": "rst",
    "restructuredtext": "rst",
    "quarto": "quarto",
    "text": "text",
    "plaintext": "text",
    "python": "python",
    "po": "po",
    "html": "html",
}


class Settings:
    """Not every editor can watch files for a server, so this looks at their times itself."""

    def __init__(self, flags: Options, config_file: str | None) -> None:
        # A wrong flag cannot be mended while the server runs, so it stops the start.
        checked_options(flags)
        self._flags = flags
        self._config_file = config_file
        self._projects: Projects | None = None
        self._stamps: dict[str, Stamp] = {}

    def document(self, text: str, path: str | None, language: str | None) -> Document | None:
        """None for a file that is excluded or of no known format. A broken configuration raises `QtymarkError`."""
        near = path or os.path.abspath("untitled")
        folders = folders_upwards(os.path.dirname(near))
        self._watch(self._config_file, *(os.path.join(folder, name) for folder in folders for name in CONFIG_NAMES))
        projects = self._projects = self._projects or Projects(self._flags, self._config_file)
        syntax = (projects.syntax_of(path) if path else None) or _LANGUAGES.get(language)
        if syntax is None or (path and projects.is_excluded(path)):
            return None
        project, site = projects.of(near), projects.site_of(near)
        self._watch(project.config_file, project.baseline_file(path), site.file if site else None)
        document = Document(text, syntax, project, path)
        self._watch(*document.profile.edition.files)
        return document

    def notes_on(self, path: str) -> list[str]:
        """The settings of a file's site that could not be read."""
        return self._projects.notes_on([path]) if self._projects else []

    def have_changed(self) -> bool:
        return any(stamp(path) != known for path, known in self._stamps.items())

    def forget(self) -> None:
        self._projects = None
        self._stamps.clear()

    def _watch(self, *paths: str | None) -> None:
        self._stamps.update({path: stamp(path) for path in paths if path and path not in self._stamps})
