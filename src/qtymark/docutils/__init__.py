"""qtymark in docutils, without Sphinx."""

import os
from collections.abc import Sequence
from importlib.resources import files as package_files
from typing import Any
from weakref import WeakKeyDictionary

from docutils import nodes
from docutils.parsers import rst
from docutils.parsers.rst import directives, roles
from docutils.transforms import Transform

from qtymark.base.files import is_inside_folder
from qtymark.base.findings import tagged_message
from qtymark.documents.document import Document
from qtymark.documents.formats.directives import OWN_DIRECTIVES
from qtymark.documents.options import checked_options
from qtymark.documents.places import as_warnings
from qtymark.documents.project import Project
from qtymark.documents.reports import printable
from qtymark.documents.roles import ROLES
from qtymark.docutils.check import DoctreeCheck
from qtymark.docutils.elements import quantity_nodes
from qtymark.docutils.index import fill_index
from qtymark.docutils.markup import make_role
from qtymark.docutils.tables import make_directive
from qtymark.docutils.writing import adapt_to_writer

__all__ = ["Parser", "register"]


class _Host:
    def __init__(self) -> None:
        self.options: dict[str, Any] | None = None
        self.pages: WeakKeyDictionary[nodes.document, Document] = WeakKeyDictionary()

    def page_of(self, document: nodes.document) -> Document:
        return self.pages.get(document) or self.open(document, _source_text(document))

    def open(self, document: nodes.document, text: str) -> Document:
        source = document.get("source")
        path = source if source and os.path.isfile(source) else None
        folder = os.path.dirname(os.path.abspath(path)) if path else os.getcwd()
        root = os.getcwd() if is_inside_folder(folder, os.getcwd()) else folder
        settings = document.settings
        may_read = getattr(settings, "file_insertion_enabled", True)
        project = Project(folder, self.options or {}, language=settings.language_code, root=root if may_read else None)
        page = self.pages[document] = Document(text, "rst", project, path)
        document.transformer.add_transforms([_Check, _Typeset])
        return page

    def depend_on(self, document: nodes.document, paths: Sequence[str]) -> None:
        document.settings.record_dependencies.add(*paths)


_host = _Host()


def register(**options: Any) -> None:
    """Add the roles and directives to docutils. Findings are its warnings; a later call replaces the options."""
    _host.options = checked_options(options, place="qtymark.docutils.register")
    for name in ROLES:
        role = make_role(name, _host)
        roles.register_canonical_role(name, role)
        roles.register_local_role(name, role)
    for name in OWN_DIRECTIVES:
        directives.register_directive(name, make_directive(name, _host))


class Parser(rst.Parser):
    """The reST parser with qtymark. Docutils has no hook that runs for every document, so only this parser
    also reads the prose of a document that has no role or directive of ours."""

    def parse(self, inputstring: str, document: nodes.document) -> None:
        if _host.options is None:
            register()
        _host.open(document, inputstring)
        super().parse(inputstring, document)


def _source_text(document: nodes.document) -> str:
    """While it parses, docutils lends the reporter a method of the state machine, which has the lines."""
    machine = getattr(getattr(document.reporter, "get_source_and_line", None), "__self__", None)
    lines = machine.input_lines.xitems() if machine else ()
    return "\n".join(line for source, _, line in lines if source == document.get("source"))


class _Check(Transform):
    # After substitutions, before the table of contents copies titles.
    default_priority = 700

    def apply(self, **kwargs: Any) -> None:
        page = _host.pages[self.document]
        check = DoctreeCheck(self.document, page)
        uses = {key: self._places(section) for key, section in check.units.items()}
        findings = check.origins.findings(prove=False)
        for table in check.indexes:
            findings += fill_index(
                table, lambda _: uses, page.profile, lambda target, text: nodes.reference("", "", text, refid=target)
            )
        for warning in as_warnings(page.project.new_findings(findings)):
            source = warning.path or self.document.get("source")
            self.document.reporter.warning(printable(tagged_message(warning)), source=source, line=warning.line)
            # The warning goes to the stream; the published page stays the author's.
            del self.document.transform_messages[-1:]
        for node in quantity_nodes(self.document):
            node["qtymark_text"] = node.astext()

    def _places(self, section: str) -> list[tuple[str, str]]:
        return [(self.document.ids[section][0].astext(), section)] if section else []


class _Typeset(Transform):
    # After smartquotes, which ignores `support_smartquotes` outside Sphinx.
    default_priority = 900

    def apply(self, **kwargs: Any) -> None:
        writer: Any = self.document.transformer.components.get("writer")
        for node in quantity_nodes(self.document):
            node[:] = [nodes.Text(node.attributes.pop("qtymark_text", node.astext()))]
        if writer is None or writer.supports("null"):
            return
        output = next((name for name in ("html", "latex", "manpage") if writer.supports(name)), "other")
        adapt_to_writer(self.document, output)
        if output == "latex":
            self._add_preamble()

    def _add_preamble(self) -> None:
        package = package_files("qtymark").joinpath("assets/qtymark.sty").read_text(encoding="utf-8")
        settings = self.document.settings
        if "qtymarkvalue" not in settings.latex_preamble:
            body = package.partition("\\ProvidesPackage{qtymark}")[2]
            settings.latex_preamble += f"\n\\makeatletter{body}\\makeatother\n"
