"""Finds the settings that hold for a file, as its own build would."""

import os
import re

from qtymark.base.errors import OptionError, QtymarkError
from qtymark.base.files import read_file
from qtymark.base.options import Options
from qtymark.documents.options import checked_options
from qtymark.documents.project import Project, find_config, folders_upwards, read_config

# conf.py is never run and mkdocs.yml never loaded: only a plainly written language is taken from them.
_HOST_FILES = ("conf.py", "mkdocs.yml", "mkdocs.yaml", "zensical.toml")
_LANGUAGE = re.compile(
    r"""^(?:(?:qtymark_locale|language) *= *["']([\w-]+)["']"""
    r"""| +(?:language|locale): *["']?([a-z]{2,3}(?:[-_]\w+)?)["']?\s*$)""",
    re.MULTILINE,
)


class Projects:
    def __init__(self, given: Options, config_file: str | None) -> None:
        self.options = checked_options(given)
        self.config: tuple[str | None, Options] | None = None
        if config_file:
            if (options := read_config(config_file)) is None:
                raise OptionError(f"{config_file}: there is no [tool.qtymark] in it")
            self.config = config_file, options
        self._by_folder: dict[str, Project] = {}

    def at(self, folder: str) -> Project:
        if folder not in self._by_folder:
            file, options = self.config or find_config(folder)
            # In a file, `prose` is about builds. The command is how such a project checks its prose.
            options = {name: value for name, value in options.items() if name != "prose"}
            root, host_text = _find_host(folder)
            languages = sorted(_LANGUAGE.finditer(host_text), key=lambda match: "qtymark" not in match[0])
            self._by_folder[folder] = Project(
                ".",
                self.options,
                language=languages and (languages[0][1] or languages[0][2]),
                config=(file, options),
                root=root or (file and os.path.dirname(os.path.abspath(file))),
                has_siunitx="siunitx" in host_text,
            )
        return self._by_folder[folder]


def _find_host(folder: str) -> tuple[str | None, str]:
    """The folder and the text of the nearest host configuration."""
    for candidate in folders_upwards(folder):
        for name in _HOST_FILES:
            if os.path.isfile(path := os.path.join(candidate, name)):
                try:
                    return candidate, read_file(path).text
                except QtymarkError:
                    return candidate, ""
    return None, ""
