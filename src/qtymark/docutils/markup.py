"""The roles and directives."""

from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import Any, ClassVar, Protocol

from docutils import nodes, utils
from docutils.parsers.rst import Directive, directives
from docutils.parsers.rst.states import Inliner

from qtymark.base.findings import Finding
from qtymark.documents.document import Document
from qtymark.documents.roles import ROLES, render_role, unwrapped
from qtymark.documents.tables.directives import DIRECTIVE_OPTIONS, Call, Folders, run_directive
from qtymark.documents.tables.unit_index import index_table
from qtymark.docutils.elements import FINDINGS, GENERATED, UNITS, role_node, table_nodes
from qtymark.typeset.grid import Table
from qtymark.units.profile import Profile

# On the table of a `unit-index`: the edition and locale that it was asked for in, and the folder it covers.
INDEX = "qtymark_index"

_serial = count()


class Host(Protocol):
    def page_of(self, document: nodes.document) -> Document:
        """The page that is being read."""

    def depend_on(self, document: nodes.document, paths: Sequence[str]) -> None:
        """Note files whose change must rebuild the page."""


def note_findings(node: nodes.Element, findings: Sequence[Finding], source: object, line: int | None) -> None:
    """Keep findings on the node until the document is whole. Those of text that a translation replaces are
    then gone with it, and the serial number tells the copies of a substitution."""
    if findings:
        node[FINDINGS] = (
            next(_serial),
            str(source) if source else None,
            line or 1,
            [tuple(finding) for finding in findings],
        )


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


class _AnyOption(dict[str, Callable[[str], str]]):
    """Accepts every option name, so that a wrong one gets our message, which lists the right ones."""

    def __missing__(self, name: str) -> Callable[[str], str]:
        return directives.unchanged

    def __contains__(self, name: object) -> bool:
        return True


def make_directive(name: str, host: Host) -> type[Directive]:
    class TableDirective(Directive):
        optional_arguments = 1
        final_argument_whitespace = True
        has_content = True
        option_spec: ClassVar[Any] = _AnyOption.fromkeys(DIRECTIVE_OPTIONS[name], directives.unchanged)

        def run(self) -> list[nodes.Node]:
            return _run(self, name, host)

    return TableDirective


def _run(directive: Directive, name: str, host: Host) -> list[nodes.Node]:
    document = directive.state.document
    page = host.page_of(document)
    argument, _, first_rows = "".join(directive.arguments).partition("\n")
    body = "\n".join(filter(None, (first_rows, "\n".join(directive.content))))
    if first_rows and name == "qty-table" and directive.block_text.partition("\n")[0].rstrip().endswith("::"):
        # Rows that follow the directive with no blank line reach us as its argument.
        argument, body = "", f"{argument}\n{body}"
    options = {key: " ".join(str(value or "").split("\n")) for key, value in directive.options.items()}
    index_options: dict[str, str] = {}

    def empty_index(profile: Profile) -> Table:
        index_options.update({key: profile.given[key] for key in ("edition", "locale") if key in profile.given})
        return index_table({}, profile)

    call = Call(name, argument, options, body, max(directive.content_offset - directive.lineno + 1, 1))
    outcome = run_directive(call, page.profile, Folders(page.folder, page.project.root), empty_index)
    host.depend_on(document, outcome.files)
    source, line = directive.state_machine.get_source_and_line(directive.lineno)
    blocks: list[nodes.Element] = []
    for table in outcome.tables or ():
        block, node = table_nodes(table)
        node.source, node.line = source, line
        if table.name:
            directive.add_name(node)
        if name == "unit-index":
            node[INDEX] = (index_options, call.index_folder(page.folder))
        blocks.append(block)
    if not blocks:
        typed = "\n".join([f"{name} {argument}".strip(), *(f":{key}: {value}" for key, value in options.items()), body])
        blocks.append(
            nodes.container("", nodes.literal_block(typed, typed.rstrip(), language="text"), **{GENERATED: ""})
        )
    blocks[0][UNITS] = outcome.units
    note_findings(blocks[0], outcome.findings, source, line)
    return [*blocks]
