"""The writing phase: each builder gets quantities and tables in the form that it can print."""

import os
from functools import partial
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import NoUri
from sphinx.util.nodes import make_refnode
from sphinx.util.texescape import tex_replace_map

from qtymark.base.characters import NARROW_NBSP, NBSP
from qtymark.base.files import is_inside_folder
from qtymark.documents.tables.unit_index import Place, Uses
from qtymark.docutils.elements import HTML, LATEX, PAGE, generated_blocks, labelled_latex, quantity_nodes, unmerge
from qtymark.docutils.index import fill_index
from qtymark.docutils.tables import INDEX
from qtymark.sphinx import store
from qtymark.syntax.refs import UnitKey
from qtymark.units.profile import Profile

# The text builder breaks lines at no-break spaces, but not at these private-use characters.
_SPACES, _MARKS = NBSP + NARROW_NBSP, "\U0010fffc\U0010fffd"
_HIDE_SPACES, _RESTORE_SPACES = str.maketrans(_SPACES, _MARKS), str.maketrans(_MARKS, _SPACES)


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
    for block, table in generated_blocks(doctree):
        if INDEX in table:
            fill_index(table, partial(_uses, app), profile, partial(_link, app, docname))
        if output == "latex":
            block.parent.replace(
                block, labelled_latex(block, (_label(f"{block[PAGE]}:{name}") for name in table["ids"]))
            )
        elif output != "html":
            _simplify(table)
    for node in quantity_nodes(doctree):
        if output in ("html", "latex"):
            swapped = typeset("", "", *node.children)
            swapped.attributes = node.attributes
            node.parent[node.parent.index(node)] = swapped
        elif output == "text":
            node[:] = [nodes.Text(node.astext().translate(_HIDE_SPACES))]


def _uses(app: Sphinx, folder: str) -> Uses:
    """Pages that are not in this output are left out."""
    uses: dict[UnitKey, list[Place]] = {}
    for docname, record in sorted(store.records(app.env).items()):
        if folder and not is_inside_folder(os.fspath(app.env.doc2path(docname)), folder):
            continue
        try:
            app.builder.get_target_uri(docname)
        except NoUri:
            continue
        title = app.env.titles[docname].astext()
        for key, section in record["units"].items():
            target = f"{docname}:{section}"
            if app.builder.format == "latex":
                # The first section may become the title of the book, which gets no label.
                target = _label(f"{docname}::doc" if section in ("", record["first_section"]) else target)
            uses.setdefault(key, []).append((docname if title == "<no title>" else title, target))
    return uses


def _label(target: str) -> str:
    """As Sphinx spells a label in LaTeX."""
    return target.translate(tex_replace_map).encode("ascii", "backslashreplace").decode().replace("\\", "_")


def _link(app: Sphinx, page: str, target: str, text: nodes.Element) -> nodes.Node:
    if app.builder.format == "latex":
        # The table's own LaTeX has the links.
        return text
    docname, _, section = target.rpartition(":")
    return make_refnode(app.builder, page, docname, section or None, text)


def _simplify(table: nodes.table) -> None:
    unmerge(table)
    # These writers take widths for characters, and would cut a longer value in two.
    for index, column in enumerate(table.findall(nodes.colspec)):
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
            restored = written.translate(_RESTORE_SPACES)
            if restored != written:
                with open(path, "w", encoding="utf-8", newline="") as stream:
                    stream.write(restored)
