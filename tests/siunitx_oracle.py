"""Prints formulas under real siunitx, and gives the text of each."""

import re
import subprocess
import unicodedata

# So set, siunitx shows every product, repeats units and keeps signs, as qtymark does under OPTIONS.
SETUP = r"""\sisetup{per-mode=power, inter-unit-product=\ensuremath{\cdot}, uncertainty-mode=separate,
retain-explicit-plus, retain-negative-zero, retain-zero-uncertainty, print-zero-exponent=false}"""
OPTIONS = {"per": "power", "product": "dot", "uncertainty": "brackets"}
_DOCUMENT = r"""\documentclass{article}\usepackage[paperwidth=60cm]{geometry}\pagestyle{empty}
\usepackage{amsmath,amssymb,siunitx}%s
%s
\begin{document}
%s
\end{document}"""


def printed(formulas, folder, preamble=""):
    """The text of each formula, without spaces; None where TeX reports an error."""
    lines = []
    for index, tex in enumerate(formulas):
        # The end of a file stops an argument that runs away.
        (folder / f"{index}.tex").write_text(f"${tex}$", encoding="utf-8")
        lines.append(rf"\typeout{{@@{index}}}\noindent Q{index}Q \input{{{index}}}\par\bigskip")
    (folder / "oracle.tex").write_text(_DOCUMENT % (SETUP, preamble, "\n".join(lines)), encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "oracle.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL, timeout=300).stdout
    log = log.decode("latin-1")
    failed = {int(index) for index, said in re.findall(r"(?ms)^@@(\d+)$(.*?)(?=^@@\d+$|\Z)", log) if "\n! " in said}
    page = subprocess.check_output(["pdftotext", "-raw", "oracle.pdf", "-"], cwd=folder).decode()
    parts = re.split(r"Q(\d+)Q", re.sub(r"\s", "", unicodedata.normalize("NFKC", page)))
    texts = dict(zip(map(int, parts[1::2]), parts[2::2], strict=True))
    return [None if index in failed else texts.get(index, "").replace("◦", "°") for index in range(len(formulas))]
