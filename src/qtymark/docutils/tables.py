"""The directives, which all make tables."""

import os
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import Directive, directives
from docutils.parsers.rst.states import RSTState

from qtymark.documents.formats.rst.directives import AnyOption, call_parts
from qtymark.documents.places import signature
from qtymark.documents.tables.directives import DIRECTIVE_OPTIONS, Call, Folders, run_directive
from qtymark.documents.tables.unit_index import index_table
from qtymark.docutils.elements import GENERATED, UNITS
from qtymark.docutils.grid import Origin, table_nodes
from qtymark.docutils.markup import Host, note_findings
from qtymark.typeset.grid import Table
from qtymark.units.profile import Profile

# On the table of a `unit-index`: the edition and locale that it was asked for in, and the folder it covers.
INDEX = "qtymark_index"


def make_directive(name: str, host: Host) -> type[Directive]:
    class TableDirective(Directive):
        optional_arguments = 1
        final_argument_whitespace = True
        has_content = True
        # Any name passes, so that a wrong one gets our message, which lists the right ones.
        option_spec: ClassVar[Any] = AnyOption.fromkeys(DIRECTIVE_OPTIONS[name], directives.unchanged)

        def run(self) -> list[nodes.Node]:
            return _run(self, name, host)

    return TableDirective


def _run(directive: Directive, name: str, host: Host) -> list[nodes.Node]:
    document = directive.state.document
    page = host.page_of(document)
    argument, options, body, body_line = call_parts(directive)
    if not isinstance(directive.state, RSTState):
        # MyST counts the offset from the fence, and docutils from the top of the file.
        body_line = directive.content_offset + 1
    index_options: dict[str, str] = {}

    def empty_index(profile: Profile) -> Table:
        index_options.update({key: profile.given[key] for key in ("edition", "locale") if key in profile.given})
        return index_table({}, profile)

    call = Call(name, argument, options, body, body_line)
    source, line = directive.state_machine.get_source_and_line(directive.lineno)
    included = os.path.dirname(os.path.abspath(source)) if source and os.path.isfile(source) else ""
    outcome = run_directive(call, page.profile, Folders(page.folder, page.project.root, included), empty_index)
    host.depend_on(document, outcome.files)
    messages: list[nodes.system_message] = []

    def parse(text: str) -> list[nodes.Node]:
        children, problems = directive.state.inline_text(text, directive.lineno)
        messages.extend(problems)
        return children

    blocks: list[nodes.Element] = []
    for table in outcome.tables or ():
        node, *others = table_nodes(table, Origin(source and str(source), line, parse))
        if table.name:
            directive.add_name(node)
        if name == "unit-index":
            node[INDEX] = (index_options, call.index_folder(page.folder))
        blocks += [node, *others]
    if not blocks:
        typed = "\n".join([f"{name} {argument}".strip(), *(f":{key}: {value}" for key, value in options.items()), body])
        blocks.append(
            nodes.container("", nodes.literal_block(typed, typed.rstrip(), language="text"), **{GENERATED: ""})
        )
    blocks[0][UNITS] = outcome.units
    note_findings(blocks[0], outcome.findings, source, line, signature(name, argument, options, body))
    return [*blocks, *messages]
