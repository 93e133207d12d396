"""Tables to LaTeX that stands alone. They fit the line, break across pages and repeat their headings."""

from qtymark.typeset.grid import Cell, Row, Table
from qtymark.typeset.writers.latex import write_latex

_ALIGNMENT = {"left": r"\raggedright", "center": r"\centering", "right": r"\raggedleft"}


def table_latex(table: Table) -> str:
    """Needs the packages longtable and array."""
    head = [r"\hline", *_rows(table, table.head, heading=True)]
    caption = [rf"\caption{{{write_latex(table.caption)}}}\\*"] if table.caption else []
    specs = "".join(_spec(table, index, 1, column.align) for index, column in enumerate(table.columns))
    lines = [
        r"\par\begingroup\footnotesize\setlength{\tabcolsep}{3pt}\setlength{\extrarowheight}{3pt}",
        r"\setlength{\LTcapwidth}{\linewidth}\setlength{\LTpost}{3pt}\setlength{\parskip}{2pt}",
        *([rf"\medskip\noindent\textbf{{{write_latex(table.heading)}}}\par\nopagebreak"] if table.heading else []),
        # longtable counts a table even when it has no caption.
        *([] if caption else [r"\addtocounter{table}{-1}"]),
        rf"\begin{{longtable}}{{|{specs}}}",
        *[*caption, *head, r"\endfirsthead", *head, r"\endhead"],
        *_rows(table, table.body, heading=False),
        r"\end{longtable}",
        *(rf"\nopagebreak\noindent {write_latex(note)}\par" for note in table.notes),
        r"\endgroup\medskip",
    ]
    return "\n".join(lines) + "\n"


def _spec(table: Table, first: int, count: int, align: str) -> str:
    total = sum(column.width for column in table.columns)
    share = sum(column.width for column in table.columns[first : first + count]) / total
    width = rf"\dimexpr{share:.4f}\linewidth-2\tabcolsep-1.3\arrayrulewidth"
    # TeX hyphenates a cell's first word only after glue.
    return rf">{{{_ALIGNMENT[align]}\arraybackslash\hspace{{0pt}}}}p{{{width}}}|"


def _rows(table: Table, rows: tuple[Row, ...], *, heading: bool) -> list[str]:
    """A merged cell has its text in its first row, and no rule or page break until its last."""
    lines = []
    open_until = [0] * len(table.columns)
    for top, row in enumerate(rows):
        cells, index = [], 0
        while index < len(row):
            cell = row[index] or Cell(())
            text = write_latex(cell.content)
            if heading:
                spec = "|" * (index == 0) + _spec(table, index, cell.columns, "center")
                text = rf"\multicolumn{{{cell.columns}}}{{{spec}}}{{{text}}}"
            # After a line's end, a star or a bracket would be taken for an argument.
            cells.append(text if heading or index else "{}" + text)
            open_until[index] = max(open_until[index], top + cell.rows)
            index += cell.columns
        closed = [number for number, until in enumerate(open_until, 1) if until <= top + 1]
        rules = "".join(rf"\cline{{{number}-{number}}}" for number in closed)
        ending = r"\\ \hline" if len(closed) == len(row) else rf"\\* \noalign{{\nobreak}}{rules}\noalign{{\nobreak}}"
        lines.append(f"{' & '.join(cells)} {ending}")
    return lines
