"""Runs to docutils nodes."""

from collections.abc import Iterator

from docutils import nodes

from qtymark.documents.roles import Rendering
from qtymark.typeset.runs import Runs
from qtymark.typeset.writers.html import write_html
from qtymark.typeset.writers.latex import write_latex
from qtymark.typeset.writers.styled import write_styled
from qtymark.typeset.writers.text import write_text

# Attributes of our nodes. They are pickled with Sphinx's doctrees, so they hold built-in types only.
HTML = "qtymark_html"
LATEX = "qtymark_latex"
STYLED = "qtymark_styled"
FINDINGS = "qtymark_findings"
UNITS = "qtymark_units"
# On each block that a directive makes. Its words are not checked as prose.
GENERATED = "qtymark_generated"
LINK = "qtymark_link"
# On a formula with calls that are left for siunitx: its TeX for the outputs that do not load it.
WITHOUT_SIUNITX = "qtymark_without_siunitx"

_STANDARD_NODES = {"italic": nodes.emphasis, "sub": nodes.subscript, "sup": nodes.superscript}


def quantity_node(runs: Runs, rawsource: str = "") -> nodes.inline:
    """An inline with the runs as Unicode text, which is what titles keep. Each output's form is an attribute."""
    node = nodes.inline(rawsource, write_text(runs))
    # The class serves copies that no host swaps, such as those in a sidebar.
    node["classes"] = ["qty" if len(runs) == 1 and runs[0].style == "value" else "qty-role"]
    node.attributes.update(
        {
            HTML: write_html(runs),
            LATEX: write_latex(runs, package=True),
            STYLED: write_styled(runs),
            "support_smartquotes": False,
        }
    )
    return node


def role_node(reading: Rendering, rawsource: str) -> nodes.inline:
    node = quantity_node(reading.runs, rawsource)
    node[UNITS] = [ref.key for ref in reading.units]
    return node


def quantity_nodes(root: nodes.Element) -> list[nodes.inline]:
    found = []
    pending = [root]
    while pending:
        for child in pending.pop().children:
            if isinstance(child, nodes.inline) and HTML in child.attributes:
                found.append(child)
            elif isinstance(child, nodes.Element):
                pending.append(child)
    return found


def use_standard_nodes(node: nodes.inline) -> None:
    """Give a quantity the emphasis and scripts that every writer knows. A title stays Unicode text, since
    writers flatten it for bookmarks and contents, where 10³ would become 103."""
    # Such writers warn of a class that they have no style for.
    node["classes"] = []
    if not any(map(_is_flattened, _ancestors(node))):
        node[:] = [_standard_node(styles, text) for styles, text in node[STYLED]]


def _standard_node(styles: tuple[str, ...], text: str) -> nodes.Node:
    node: nodes.Node = nodes.Text(text)
    for style in reversed(styles):
        node = _STANDARD_NODES[style]("", "", node)
    return node


def _ancestors(node: nodes.Element) -> Iterator[nodes.Element]:
    while node.parent is not None:
        node = node.parent
        yield node


def _is_flattened(node: nodes.Element) -> bool:
    is_title = isinstance(node, nodes.title | nodes.subtitle) and not isinstance(node.parent, nodes.table)
    return is_title or (isinstance(node, nodes.reference) and ("refid" in node or node.get("internal", False)))
