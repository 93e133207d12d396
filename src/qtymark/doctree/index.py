"""Fills the table of a `unit-index` once the units are known."""

from collections.abc import Callable

from docutils import nodes

from qtymark.configure import profile_for
from qtymark.doctree.markup import INDEX
from qtymark.doctree.nodes import LINK, row_nodes
from qtymark.profile import Profile
from qtymark.tables.unit_index import Uses, index_table


def fill_index(
    table: nodes.table, uses: Uses, profile: Profile, link: Callable[[str, nodes.Element], nodes.Node]
) -> None:
    """`link` wraps a node in a reference to a target of `uses`."""
    index = index_table(uses, profile_for(profile.given, table.attributes.pop(INDEX)))
    body = next(table.findall(nodes.tbody))
    # Writers need at least one row.
    body.extend(
        row_nodes(index.body, index.columns) or [nodes.row("", *(nodes.entry() for _ in index.columns))]
    )
    for node in list(body.findall(nodes.inline)):
        if LINK in node:
            node.parent.replace(node, link(node[LINK], nodes.inline("", node.astext())))
