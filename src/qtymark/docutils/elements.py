"""Runs and tables to docutils nodes."""

from collections.abc import Iterable, Iterator

from docutils import nodes

from qtymark.documents.roles import Rendering
from qtymark.typeset.grid import Column, Row, Table
from qtymark.typeset.runs import Runs
from qtymark.typeset.writers.html import write_html
from qtymark.typeset.writers.latex import write_latex
from qtymark.typeset.writers.latex_tables import LABEL_MARK, table_latex
from qtymark.typeset.writers.text import write_text

# Attributes of our nodes. They are pickled with Sphinx's doctrees, so they hold built-in types only.
HTML = "qtymark_html"
LATEX = "qtymark_latex"
FINDINGS = "qtymark_findings"
UNITS = "qtymark_units"
# On the container of a directive: its LaTeX, or "" if the directive failed. Sphinx's own LaTeX tables cannot
# centre a heading or keep merged cells on one page, and change from release to release.
GENERATED = "qtymark_generated"
PAGE = "qtymark_page"
LINK = "qtymark_link"


def quantity_node(runs: Runs, rawsource: str = "") -> nodes.inline:
    node = nodes.inline(rawsource, write_text(runs))
    # The class serves copies that no host swaps, such as those in a sidebar.
    node["classes"] = ["qty" if len(runs) == 1 and runs[0].style == "value" else "qty-role"]
    node.attributes.update(
        {HTML: write_html(runs), LATEX: write_latex(runs, package=True), "support_smartquotes": False}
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


def _inline(runs: Runs) -> Iterator[nodes.Node]:
    for run in runs:
        if run.style == "text":
            yield nodes.Text(run.text)
        elif run.style == "link":
            yield nodes.inline("", write_text(run.parts[0]), **{LINK: run.text})
        else:
            yield quantity_node((run,))


def _paragraph(runs: Runs, *classes: str) -> nodes.paragraph:
    return nodes.paragraph("", "", *_inline(runs), classes=list(classes), translatable=False)


def row_nodes(rows: tuple[Row, ...], columns: tuple[Column, ...] | None) -> list[nodes.row]:
    """Without `columns` these are heading rows."""
    made = []
    for row in rows:
        made.append(nodes.row())
        for index, cell in enumerate(row):
            if cell:
                spans = {name: n - 1 for name, n in (("morerows", cell.rows), ("morecols", cell.columns)) if n > 1}
                align = columns[index].align if columns else "center"
                entry = nodes.entry("", *([_paragraph(cell.content)] if cell.content else []), classes=[f"qty-{align}"])
                entry.attributes.update(spans)
                made[-1] += entry
    return made


def table_nodes(table: Table) -> tuple[nodes.container, nodes.table]:
    """The table with its heading and notes, and the table node inside them."""
    group = nodes.tgroup(cols=len(table.columns))
    group.extend(nodes.colspec(colwidth=column.width) for column in table.columns)
    if table.head:
        group += nodes.thead("", *row_nodes(table.head, None))
    group += nodes.tbody("", *row_nodes(table.body, table.columns))
    node = nodes.table(classes=[nodes.make_id(name) for name in table.classes])
    if table.caption:
        node += nodes.title("", "", *_inline(table.caption), translatable=False)
    node += group
    block = nodes.container(classes=["qty-block"])
    block[GENERATED] = table_latex(table, package=True)
    if table.heading:
        block += nodes.paragraph(
            "", "", nodes.strong("", "", *_inline(table.heading)), classes=["qty-heading"], translatable=False
        )
    block += nodes.container("", node, classes=["qty-table-frame"])
    block.extend(_paragraph(note, "qty-note") for note in table.notes)
    return block, node


def generated_blocks(root: nodes.Element) -> list[tuple[nodes.container, nodes.table]]:
    blocks = [node for node in root.findall(nodes.container) if node.get(GENERATED)]
    return [(block, next(block.findall(nodes.table))) for block in blocks]


def labelled_latex(block: nodes.container, labels: Iterable[str]) -> nodes.raw:
    commands = "".join(rf"\label{{\detokenize{{{label}}}}}" for label in labels)
    return nodes.raw("", block[GENERATED].replace(LABEL_MARK, commands + "%\n", 1), format="latex")


def unmerge(table: nodes.table) -> None:
    """Give every place its own cell. man and texinfo misplace the cells under a merged one."""
    for part in table.findall(lambda node: isinstance(node, nodes.thead | nodes.tbody)):
        covered: dict[int, list[int]] = {}
        for top, row in enumerate(part.children):
            assert isinstance(row, nodes.row)
            entries = [entry for entry in row.children if isinstance(entry, nodes.entry)]
            row.clear()
            for entry in [*entries, None]:
                while len(row) in covered.get(top, ()):
                    row += nodes.entry()
                if entry is not None:
                    down, across = entry.attributes.pop("morerows", 0), entry.attributes.pop("morecols", 0)
                    for below in range(down + 1):
                        covered.setdefault(top + below, []).extend(range(len(row), len(row) + across + 1))
                    row += entry
