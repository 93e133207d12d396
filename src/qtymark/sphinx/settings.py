"""conf.py to a project."""

import os
import re

from sphinx.application import Sphinx
from sphinx.errors import ConfigError

from qtymark.base.errors import QtymarkError
from qtymark.base.files import read_file
from qtymark.base.options import OPTIONS
from qtymark.documents.options import checked_options
from qtymark.documents.project import Project

PREFIX = "qtymark_"
_ASSIGNED = re.compile(rf"^{PREFIX}(\w+) *(?::[^=\n]*)?=", re.MULTILINE)


def read_project(app: Sphinx) -> Project:
    config = app.config
    folder = os.fspath(app.confdir)
    given = {name: getattr(config, PREFIX + name) for name in OPTIONS}
    conf_py = os.path.join(folder, "conf.py")
    try:
        # Sphinx ignores names that it does not know, so a misspelled option has to be looked for.
        typed = _ASSIGNED.findall(read_file(conf_py).text) if os.path.isfile(conf_py) else []
        options = checked_options(dict.fromkeys(typed) | given, place="conf.py", folder=folder)
        if app.builder.name == "unitcheck":
            options["prose"] = "warn"
        latex = f"{config.latex_elements} {config.latex_additional_files} {app.registry.latex_packages}"
        return Project(
            folder,
            options,
            language=config.language,
            root=os.fspath(app.srcdir),
            has_siunitx="siunitx" in latex,
        )
    except QtymarkError as error:
        raise ConfigError(f"qtymark: {error}") from None
