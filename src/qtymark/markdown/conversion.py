"""What the steps of one conversion share, and how it learns which file it is converting."""

import logging
import os
import sys
from typing import TYPE_CHECKING, Any, Protocol
from xml.etree import ElementTree

from markdown import Markdown

from qtymark.base.files import read_file
from qtymark.base.findings import Finding
from qtymark.base.options import Options
from qtymark.documents.document import Document
from qtymark.documents.markdown_hosts.fences import Fenced
from qtymark.documents.markdown_hosts.page import MarkdownPage
from qtymark.documents.places import as_warnings
from qtymark.documents.project import Project
from qtymark.typeset.runs import Run

if TYPE_CHECKING:
    from mkdocs.structure.files import File


class Site(Protocol):
    """What the MkDocs plugin tells the extension."""

    project: Project
    # The page being built, if any is.
    current: MarkdownPage | None


class Conversion:
    def __init__(self, md: Markdown, options: Options, site: Site | None) -> None:
        self.md = md
        self.options = options
        self.site = site

    def begin(self, text: str) -> None:
        self.is_parsed = False
        # So many of the first entries in the stash of HTML come from fences, and hold no prose.
        self.fence_count = 0
        # Its length when the prose was checked. Later entries are quotes, dashes and signs that the host has respelled.
        self.checked_count: int | None = None
        # The directives of the text, by the placeholder that stands for each.
        self.directives: dict[str, Fenced] = {}
        # The elements in which the host parses the markup of a cell or a caption.
        self.cells: dict[ElementTree.Element, Run] = {}
        current = self.site and self.site.current
        self.is_part_of_site = current is not None
        page = current or MarkdownPage(self._document(text))
        if snippets := self._step(self.md.preprocessors, "snippet"):
            page.places.snippet_folders = [os.path.relpath(path) for path in getattr(snippets, "base_path", ())]
            page.places.appended_snippets = list(getattr(snippets, "auto_append", ()))
        self.page = self._docstring(page) or page

    @staticmethod
    def _step(steps: Any, name: str) -> Any:
        return steps[name] if name in steps else None  # noqa: SIM401 (a registry has no `get`)

    def _docstring(self, page: MarkdownPage) -> MarkdownPage | None:
        """mkdocstrings tells autorefs whose docstring it is converting."""
        hook = getattr(self._step(self.md.inlinePatterns, "mkdocs-autorefs"), "hook", None)
        context = hook and hook.get_context()
        # A module that was imported, and not parsed, gives its docstrings no lines.
        if context and (context.lineno or str(context.filepath).endswith(".py")) and os.path.isfile(context.filepath):
            docstring = getattr(getattr(hook, "current_object", None), "docstring", None)
            return page.docstring(
                os.path.relpath(context.filepath), context.lineno or 0, getattr(docstring, "endlineno", None)
            )
        return None

    def _document(self, text: str) -> Document:
        """The file that the text comes from, where the host says which it is."""
        path = None
        if zensical := self._step(self.md.preprocessors, "rendering_context"):
            root, language = zensical.config["root_dir"], zensical.config["theme"].get("language")
            project = Project(root, self.options, language=language, root=root)
            path = os.path.join(root, zensical.config["docs_dir"], zensical.page.path)
        else:
            project = self.site.project if self.site else Project(".", self.options, root=os.getcwd())
            # MkDocs has a step that resolves links from the page.
            file: File | None = getattr(self._step(self.md.treeprocessors, "relpath"), "file", None)
            path = file and file.abs_src_path
        if path and os.path.isfile(path):
            # The file has the front matter too, and so the page's options and the true lines.
            return Document(read_file(path).text, "markdown", project, os.path.relpath(path))
        return Document(text, "markdown", project)


class Step:
    def __init__(self, conversion: Conversion) -> None:
        self.conversion = conversion
        self.md = conversion.md


def log_findings(findings: list[Finding]) -> None:
    # Only a logger under mkdocs.plugins fails `mkdocs build --strict`.
    logger = logging.getLogger("mkdocs.plugins.qtymark" if "mkdocs" in sys.modules else "qtymark")
    for warning in as_warnings(findings):
        logger.warning("%s", warning)
