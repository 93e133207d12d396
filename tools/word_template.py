"""Writes the demo's styles for Word: `python tools/word_template.py OUT.docx`.

They are pandoc's own, on A4 and in smaller type, as the widest annexes need.
"""

import io
import subprocess
import sys

import docx
from docx.shared import Mm, Pt

default = subprocess.run(["pandoc", "--print-default-data-file", "reference.docx"], capture_output=True, check=True)
template = docx.Document(io.BytesIO(default.stdout))
page = template.sections[0]
page.page_width, page.page_height = Mm(210), Mm(297)
page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(20)
page.header_distance = page.footer_distance = Mm(10)
page.gutter = 0
template.styles["Normal"].font.size = Pt(11)
template.styles["Normal"].font.name = "Cambria"
# Pandoc sets the cells of tables in this style.
template.styles["Compact"].font.size = Pt(10)
template.save(sys.argv[1])
