"""conf.py to a project."""

import os
import re

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

from qtymark.base.errors import QtymarkError
from qtymark.base.files import read_file
from qtymark.base.options import OPTIONS
from qtymark.documents.macros import defined_macros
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
            own_macros=_own_macros(config),
            preamble=config.latex_elements.get("preamble", ""),
        )
    except QtymarkError as error:
        raise ConfigError(f"qtymark: {error}") from None


def _own_macros(config: Config) -> frozenset[str]:
    """The TeX macros that the project defines for MathJax, KaTeX or LaTeX."""
    names: set[str] = set()
    for setting in ("mathjax_config", "mathjax2_config", "mathjax3_config", "mathjax4_config"):
        given = getattr(config, setting, None)
        for section, key in (("tex", "macros"), ("TeX", "Macros")) if isinstance(given, dict) else ():
            names.update((given or {}).get(section, {}).get(key, ()))
    names.update(re.findall(r"\\\\([A-Za-z]+)['\"] *:", str(getattr(config, "katex_options", ""))))
    preambles = (config.latex_elements.get("preamble", ""), getattr(config, "imgmath_latex_preamble", ""))
    return frozenset(names).union(*map(defined_macros, preambles))
