"""The roles."""

from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import Any, Protocol

from docutils import nodes, utils
from docutils.parsers.rst.states import Inliner

from qtymark.base.findings import Finding
from qtymark.documents.document import Document
from qtymark.documents.roles import ROLES, render_role, unwrapped
from qtymark.docutils.elements import FINDINGS, role_node

_serial = count()


class Host(Protocol):
    def page_of(self, document: nodes.document) -> Document:
        """The page that is being read."""

    def depend_on(self, document: nodes.document, paths: Sequence[str]) -> None:
        """Note files whose change must rebuild the page."""


def note_findings(
    node: nodes.Element, findings: Sequence[Finding], source: object, line: int | None, directive: str = ""
) -> None:
    """Keep findings on the node until the document is whole. Those of text that a translation replaces are
    then gone with it, and the serial number tells the copies of a substitution. `directive` is the signature of the
    directive that they are in; without it they are those of roles."""
    if findings:
        found = [tuple(finding) for finding in findings]
        node[FINDINGS] = (next(_serial), str(source) if source else None, line or 1, directive, found)


def make_role(name: str, host: Host) -> Callable[..., Any]:
    def role(
        _name: str,
        rawtext: str,
        text: str,
        lineno: int,
        inliner: Inliner,
        options: Mapping[str, Any] | None = None,
        content: Sequence[str] = (),
    ) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        page = host.page_of(inliner.document)
        typed = utils.unescape(text, restore_backslashes=True) if "\0" in text else text
        reading = render_role(unwrapped(typed), ROLES[name], page.profile, page.folder)
        node = role_node(reading, rawtext)
        if reading.findings:
            note_findings(node, reading.findings, *inliner.reporter.get_source_and_line(lineno))
        if reading.files:
            host.depend_on(inliner.document, reading.files)
        return [node], []

    return role
