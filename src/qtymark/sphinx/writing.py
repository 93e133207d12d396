"""The writing phase: each builder gets quantities and tables in the form that it can print."""

import os
import re
from functools import partial
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import NoUri
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

from qtymark.base.characters import NARROW_NBSP, NBSP
from qtymark.base.files import is_inside_folder
from qtymark.base.findings import tagged_message
from qtymark.base.words import Words
from qtymark.documents.tables.unit_index import Place, Uses
from qtymark.docutils.elements import HTML, LATEX, WITHOUT_SIUNITX, quantity_nodes, use_standard_nodes
from qtymark.docutils.grid import generated_tables, raise_heading
from qtymark.docutils.index import fill_index
from qtymark.docutils.tables import INDEX
from qtymark.docutils.writing import PLAIN_FORMATS, frame, overflows_the_line, simplify
from qtymark.sphinx import latex_tables, store
from qtymark.syntax.refs import UnitKey
from qtymark.typeset.writers.search import typed_form
from qtymark.units.profile import Profile

# The text builder breaks lines at no-break spaces, but not at these private-use characters.
_SPACES, _MARKS = NBSP + NARROW_NBSP, "\U0010fffc\U0010fffd"
_HIDE_SPACES, _RESTORE_SPACES = str.maketrans(_SPACES, _MARKS), str.maketrans(_MARKS, _SPACES)

_TOO_WIDE = Words(
    "the table is too wide for a page, and its numbers would overlap; split it, or put tabularcolumns before it"
)

_logger = logging.getLogger("qtymark")


class typeset(nodes.inline):
    """A quantity on its way to HTML or LaTeX. It keeps its text, for the search index and for titles."""


def setup(app: Sphinx) -> None:
    """Register the nodes that exist only while a page is written."""
    app.add_node(typeset, html=(visit_html, None), latex=(visit_latex, None))
    app.add_node(latex_tables.kept_row, latex=(latex_tables.visit_kept_row, latex_tables.depart_kept_row))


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
    for table in generated_tables(doctree):
        if INDEX in table:
            for finding in fill_index(table, partial(_uses, app), profile, partial(_link, app, docname)):
                message = finding.cited_message if app.config.show_warning_types else tagged_message(finding)
                _logger.warning("%s", message, type="qtymark", subtype=finding.rule, location=table)
        raise_heading(table)
        if output == "html":
            frame(table)
        elif output == "latex":
            if overflows_the_line(table) and not latex_tables.has_authors_columns(table):
                message = _TOO_WIDE.say(profile.language)
                _logger.warning("%s", message, type="qtymark", subtype="syntax", location=table)
            latex_tables.lay_out(table, app.config.latex_table_style)
        else:
            simplify(table)
    for formula in doctree.findall(nodes.TextElement) if output != "latex" else ():
        if WITHOUT_SIUNITX in formula:
            formula[:] = [nodes.Text(formula[WITHOUT_SIUNITX])]
    for node in quantity_nodes(doctree):
        if output in ("html", "latex"):
            swapped = typeset("", "", *node.children, *(_keywords(node) if output == "html" else ()))
            swapped.attributes = node.attributes
            node.parent[node.parent.index(node)] = swapped
        elif output == "text":
            node[:] = [nodes.Text(node.astext().translate(_HIDE_SPACES))]
        elif output not in PLAIN_FORMATS:
            use_standard_nodes(node)


def _keywords(node: nodes.inline) -> list[nodes.meta]:
    """The words of the value as a reader types them. The search index takes them, and they are never printed."""
    text = node.astext()
    typed = typed_form(text)
    return [nodes.meta(name="keywords", content=",".join(re.findall(r"\w+", typed)))] if typed != text else []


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
            # In a PDF the first section may become the title of the book, which gets no label.
            is_top = app.builder.format == "latex" and section == record["first_section"]
            target = f"{docname}:{'' if is_top else section}"
            uses.setdefault(key, []).append((docname if title == "<no title>" else title, target))
    return uses


def _link(app: Sphinx, page: str, target: str, text: nodes.Element) -> nodes.Node:
    docname, _, section = target.rpartition(":")
    if app.builder.format == "latex":
        address = app.builder.get_target_uri(docname) + (f"#{section}" if section else "")
        return nodes.reference("", "", text, refuri=address, internal=True)
    return make_refnode(app.builder, page, docname, section or None, text)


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
