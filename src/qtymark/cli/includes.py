"""Finds the files that pages paste in. A build reads them though they are no pages, and so must the command.

This only chooses files, so a line that looks like an include is enough: at worst one more file is checked.
"""

import os
import re
from collections.abc import Iterator

from qtymark.base.errors import QtymarkError
from qtymark.base.files import read_file
from qtymark.documents import formats
from qtymark.documents.formats import Syntax
from qtymark.documents.formats.reading import Include
from qtymark.documents.formats.templates import TEMPLATE_INCLUDE
from qtymark.documents.projects import Projects

_DIRECTIVE = re.compile(
    r"(?:(?P<rest>\.\. +include::)|[`:~]\{include\}) +(?P<name>\S[^\r\n]*)(?P<options>\r?\n[ \t]*(?::[a-z]|---))?"
)


def included_files(path: str, syntax: Syntax | None, projects: Projects) -> Iterator[tuple[str, Syntax]]:
    """Each file that a page includes as markup, with the syntax in which it is read."""
    if syntax not in ("markdown", "rst"):
        return
    try:
        text = read_file(path).text
    except QtymarkError:
        # The check will say why.
        return
    site, folder = projects.site_of(path), os.path.dirname(path)
    for match in _DIRECTIVE.finditer(text) if "include::" in text or "{include}" in text else ():
        name = match["name"].strip()
        file = os.path.join(site.sources if site and name.startswith("/") else folder, name.lstrip("/"))
        own = projects.syntax_of(file)
        if own in ("markdown", "rst"):
            yield file, own
        # With options it may be code, or a part of a file that is no markup as a whole.
        elif own in (None, "text") and not match["options"]:
            yield file, "rst" if match["rest"] else "markdown"
    if site and syntax == "markdown":
        for name in _snippet_names(text):
            for base in (*site.snippet_folders, folder, site.sources, site.folder):
                if projects.syntax_of(file := os.path.join(base, name)) in ("markdown", "text", None):
                    yield file, "markdown"


def _snippet_names(text: str) -> Iterator[str]:
    """Those of pymdownx.snippets, less any in a block of code, and those of Jinja's `include` and its like."""
    items = formats.read(text, "markdown", lambda _: False) if "8<" in text else ()
    # After a colon come the lines or the section to take.
    yield from (item.name.strip().partition(":")[0] for item in items if isinstance(item, Include))
    yield from (name for name in TEMPLATE_INCLUDE.findall(text) if formats.syntax_of(name) == "markdown")
