"""The writing phase: each builder gets quantities and tables in the form that it can print."""

import os
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.errors import NoUri
from sphinx.util.nodes import make_refnode

from qtymark.doctree.index import fill_index
from qtymark.doctree.markup import INDEX
from qtymark.doctree.nodes import GENERATED, HTML, LATEX, quantity_nodes, unmerge
from qtymark.model.characters import NARROW_NBSP, NBSP
from qtymark.model.units import UnitKey
from qtymark.profile import Profile
from qtymark.sphinx import store
from qtymark.tables.unit_index import Place

# The text builder breaks lines at no-break spaces, but not at these noncharacters.
_UNBREAKABLE = {NBSP: "\ufdd0", NARROW_NBSP: "\ufdd1"}
_LATEX_ALIGNMENT = {"left": r"\raggedright", "center": r"\centering", "right": r"\raggedleft"}


class typeset(nodes.inline):
    """A quantity on its way to HTML or LaTeX. It keeps its text, for the search index and for titles."""


def visit_html(translator: Any, node: typeset) -> None:
    translator.body.append(node[HTML])
    raise nodes.SkipNode


def visit_latex(translator: Any, node: typeset) -> None:
    translator.body.append(node[LATEX])
    raise nodes.SkipNode


def prepare(app: Sphinx, doctree: nodes.document, docname: str, profile: Profile) -> None:
    output = app.builder.format
    # A project that only has its prose checked pays nothing here.
    if not any(record["has_nodes"] for record in store.records(app.env).values()):
        return
    for block in [node for node in doctree.findall(nodes.container) if GENERATED in node]:
        for table in list(block.findall(nodes.table)):
            if INDEX in table:
                fill_index(table, _uses(app), profile, lambda target, text: _link(app, docname, target, text))
            _lay_out(table, output)
    for node in quantity_nodes(doctree):
        if output in ("html", "latex"):
            swapped = typeset("", "", *node.children)
            swapped.attributes = node.attributes
            node.parent[node.parent.index(node)] = swapped
        elif output == "text":
            node[:] = [nodes.Text(node.astext().translate(str.maketrans(_UNBREAKABLE)))]


def _uses(app: Sphinx) -> dict[UnitKey, list[Place]]:
    uses: dict[UnitKey, list[Place]] = {}
    for docname, record in sorted(store.records(app.env).items()):
        title = app.env.titles[docname].astext()
        for key, section in record["units"].items():
            uses.setdefault(key, []).append(
                (docname if title == "<no title>" else title, f"{docname}#{section}")
            )
    return uses


def _link(app: Sphinx, page: str, target: str, text: nodes.Element) -> nodes.Node:
    docname, _, section = target.rpartition("#")
    try:
        return make_refnode(app.builder, page, docname, section or None, text)
    except NoUri:
        return text


def _lay_out(table: nodes.table, output: str) -> None:
    columns = list(table.findall(nodes.colspec))
    if output == "latex":
        total = sum(int(column["colwidth"]) for column in columns)
        # A narrow table of data keeps its own width; 100 characters fill a line.
        total = max(total, 100) if "qty-table" in table["classes"] else total
        specs = [
            rf">{{{_LATEX_ALIGNMENT[c['qtymark_align']]}\arraybackslash}}\X{{{c['colwidth']}}}{{{total}}}"
            for c in columns
        ]
        table.parent.insert(0, addnodes.tabular_col_spec(spec=f"|{'|'.join(specs)}|"))
        table["classes"] += ["longtable", "standard", "nocolorrows"]
    elif output != "html":
        unmerge(table)
        # These writers take widths for characters, and would cut a longer value in two.
        for index, column in enumerate(columns):
            words = (word for row in table.findall(nodes.row) for word in row[index].astext().split(" "))
            column["colwidth"] = max(int(column["colwidth"]), *map(len, words))


def restore_spaces(app: Sphinx, error: Exception | None) -> None:
    """Put the no-break spaces back into what the text builder has wrapped."""
    if error or app.builder.format != "text":
        return
    for docname in app.env.found_docs:
        path = os.path.join(app.outdir, docname + getattr(app.builder, "out_suffix", ".txt"))
        if os.path.isfile(path):
            with open(path, encoding="utf-8", newline="") as stream:
                written = stream.read()
            restored = written.translate(str.maketrans({mark: space for space, mark in _UNBREAKABLE.items()}))
            if restored != written:
                with open(path, "w", encoding="utf-8", newline="") as stream:
                    stream.write(restored)
