"""Fills the table of a `unit-index` once the units are known."""

from collections.abc import Callable

from docutils import nodes

from qtymark.base.findings import Finding
from qtymark.documents.options import profile_for
from qtymark.documents.tables.unit_index import Uses, index_findings, index_table
from qtymark.docutils.elements import LINK
from qtymark.docutils.grid import Origin, row_nodes
from qtymark.docutils.tables import INDEX
from qtymark.units.profile import Profile


def fill_index(
    table: nodes.table, uses: Callable[[str], Uses], profile: Profile, link: Callable[[str, nodes.Element], nodes.Node]
) -> list[Finding]:
    """`uses` gives the units of the pages in a folder, and `link` wraps a node in a reference to one of them.
    The findings have the place of the directive."""
    options, folder = table.attributes.pop(INDEX)
    profile = profile_for(profile.given, options)
    index = index_table(uses(folder), profile)
    body = next(table.findall(nodes.tbody))
    body[:] = row_nodes(index, index.body, Origin()) or body.children
    for node in list(body.findall(nodes.inline)):
        if LINK in node:
            node.parent.replace(node, link(node[LINK], nodes.inline("", node.astext())))
    line = table.line or 1
    return [f._replace(path=table.source, line=line, end_line=line) for f in index_findings(index, profile)]
