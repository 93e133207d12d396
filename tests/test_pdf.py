import re
import shutil
import subprocess
import unicodedata
from importlib.resources import files

import pytest
from docutils.core import publish_string
from helpers import need, npm_file, spaced
from PIL import Image, ImageFilter

import qtymark
import qtymark.docutils
from qtymark.documents.options import profile_for
from qtymark.documents.roles import render_role
from qtymark.typeset.writers.latex import write_latex

ENGINES = {"pdflatex": "-pdf", "xelatex": "-xelatex", "lualatex": "-lualatex"}
DOCUMENT = r"""
Book
====

The root title has no label of its own: :qty:`3 Wb`.

.. _title:

Water at :qty:`10 mPa` and :qty:`1e-3 kohm`
-------------------------------------------

*Slanted :qty:`x` words.* See :ref:`title`, :ref:`flat` and :numref:`annex`.

:qty:`rho_0 <= 1234567.5 um` :qty:`30°22'8"` :qty:`4190 J/(kg K) [per=fraction]` :qty:`12 +1 -0.5 N m`
:qty:`<script> \input{x} % & {{ x }}` :qty:`5 μΩq ≈` :math:`\qty{50}{\micro\metre} + \num{1,5e3} + \unit{\%}`

.. list-table::

   * - :qty:`77 kPa`

.. _flat:

Limit :qty:`alpha >= -12345 um/s^4`
~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~

.. unit-table:: annex-1.4
   :edition: pl-1994
   :name: annex

.. unit-table:: annex-3
   :edition: pl-1994

.. qty-table::

   p/kPa;% & \input{x}
   1,5 +- 0,1;[a]
   *;<b>
   2,5 [#note]_;✓ **bold**

.. qty-table::

   a/mm;Note
   1;A long remark has to wrap in its cell, since it is a good deal wider than the line of any page that we print.

.. qty-table::

   a;b;c;d;e;k/Pa
   1;2;3;4;5;(1234.5678 +- 0.0012)e-12

.. qty-table::

   Remark;k/Pa;m/kg;Another remark
   Only words give way where a table is wider than the line;(1234.5678 +- 0.0012)e-12;123456789.25;and so do these ones

.. unit-table:: base
   :edition: si

.. [#note] A footnote in a cell.

.. unit-index::

.. toctree::

   italic
"""
ITALIC = "# Italics\n\n*slanted {qty}`F = 55 kN` slanted*\n"


def compiled(folder, name, engine="pdflatex"):
    need(engine)
    command = [
        need("latexmk"),
        ENGINES[engine],
        "-norc",
        "-silent",
        "-halt-on-error",
        "-interaction=nonstopmode",
        f"{name}.tex",
    ]
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=600)
    log = (folder / f"{name}.log").read_text("utf-8", "replace")
    assert done.returncode == 0, log[-2500:]
    assert not re.findall(r"Missing character.*|Overfull \\hbox.*|[Rr]eference .* undefined|.*multiply defined", log)
    return folder / f"{name}.pdf"


def poppler(program, *arguments):
    done = subprocess.run([need(program), *arguments], capture_output=True, encoding="utf-8", check=True)
    assert done.stderr == ""
    return done.stdout


def text_of(pdf):
    return re.sub(r"[^\S\f]+", " ", poppler("pdftotext", "-layout", pdf, "-"))


@pytest.mark.parametrize(("engine", "language"), [("pdflatex", "en"), ("xelatex", "en"), ("lualatex", "pl")])
def test_sphinx_pdf(sphinx, tmp_path, engine, language):
    conf = (
        f"language = {language!r}\nlatex_engine = {engine!r}\nnumfig = True\nlatex_elements = dict(papersize='a4paper')"
    )
    sphinx({"index.rst": DOCUMENT, "italic.md": ITALIC}, builder="latex", conf=conf)
    pdf = compiled(tmp_path / "out", "t", engine)
    text = text_of(pdf)
    marker = "," if language == "pl" else "."
    for part in (
        f"1 234 567{marker}5 μm",
        "30° 22′ 8″",
        "J/(kg K)",
        "77 kPa",
        r"<script> \input{x} % & {{ x }}",
        "10⁻³ kΩ",
        "A footnote in a cell.",
    ):
        assert part in text
    assert sum("Nr" in page or "No." in page for page in text.split("\f") if "kg·" in page) >= 3
    # Extracted text comes from labels, so the case and the slant are read from the glyphs that are drawn.
    unlabelled = tmp_path / "out/qtymark.sty"
    unlabelled.write_text(unlabelled.read_text("utf-8") + r"\def\qtymark@literal#1{}", "utf-8")
    drawn = poppler("pdftohtml", "-xml", "-stdout", "-i", compiled(tmp_path / "out", "t", engine))
    glyphs, _, outline = drawn.partition("<outline>")
    assert "MPA" not in glyphs
    assert language == "pl" or re.search("WATER AT.{0,20}10.mPa", glyphs)
    assert "Water at 10 mPa and 1 × 10⁻³ kΩ" in spaced(outline)
    slanted = " ".join(
        re.findall("<i>(.*?)</i>", glyphs.rpartition("Italics")[2] if "Italics" in glyphs[-3000:] else glyphs)
    )
    assert "slanted" in slanted
    assert "55" not in slanted


def test_a_project_with_siunitx_keeps_working(sphinx, tmp_path):
    preamble = r"\usepackage{siunitx}\DeclareSIUnit\furlong{fur}"
    text = "T\n=\n\n:math:`\\qty{5}{\\furlong} + \\qty[round-mode=places]{6}{m} + \\qty{7}{\\km}` :qty:`8 km`\n"
    done = sphinx({"index.rst": text}, builder="latex", conf=f"latex_elements = dict(preamble={preamble!r})")
    assert done.stderr == ""
    assert re.search(r"5 ?fur \+ 6\.00 ?m \+ 7 ?km 8 km", text_of(compiled(tmp_path / "out", "t")))


def test_plain_docutils_pdf(tmp_path):
    qtymark.docutils.register()
    text = "A :qty:`10^3 kohm`\n==================\n\n:qty:`5 μΩq %`\n\n"
    text += ".. unit-table:: annex-2\n\n.. unit-index::\n\nB\n=\n"
    (tmp_path / "a.tex").write_bytes(
        publish_string(
            text, writer="latex", settings_overrides={"report_level": 5, "documentoptions": "a4paper,landscape"}
        )
    )
    shown = text_of(compiled(tmp_path, "a"))
    assert "10³ kΩ" in shown
    assert "133.322 Pa" in shown


def test_latex_from_the_functions_needs_no_package_of_ours(tmp_path):
    body = qtymark.render("alpha = -5.5 uohm", to="latex") + qtymark.table("annex-2", to="latex")
    source = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,longtable,array,geometry}"
    (tmp_path / "a.tex").write_text(rf"{source}\begin{{document}}{body}\end{{document}}", "utf-8")
    assert "133.322 Pa" in text_of(compiled(tmp_path, "a"))


@pytest.mark.parametrize(("language", "names"), [("pl", ["norma"]), ("en", ["standard", "showcase"])])
def test_the_demo_compiles(run, demo, tmp_path, language, names):
    assert run("sphinx-build", "-q", "-W", "-b", "latex", "-t", language, demo, "out").returncode == 0
    for name in names:
        assert "kPa" in text_of(compiled(tmp_path / "out", name))


SIGNS = ["4.7 kohm", "5 um", "-20 degC", "1e99 m^-3", "3 +- 1 ‰", "<= 30°22'8\""]
READ_BY_PDFJS = """
const {getDocument} = await import(process.argv[1]);
const pdf = await getDocument({url: process.argv[2], verbosity: 0}).promise;
console.log((await (await pdf.getPage(1)).getTextContent()).items.map(item => item.str).join(""));
"""


def has_black_square(picture):
    """No sign of ours has a solid block a third of an em wide."""
    side = 14
    ink = picture.convert("L").point(lambda shade: 255 * (shade < 128))
    return ink.crop(ink.getbbox()).filter(ImageFilter.BoxBlur(side // 2)).getextrema()[1] == 255


def drawn_page(folder, engine, preamble, body):
    shutil.copy(files("qtymark") / "assets/qtymark.sty", folder)
    source = rf"\documentclass{{article}}{preamble}\usepackage{{qtymark}}\pagestyle{{empty}}"
    (folder / "a.tex").write_text(rf"{source}\begin{{document}}\raggedright {body}\end{{document}}", "utf-8")
    pdf = compiled(folder, "a", engine)
    poppler("pdftoppm", "-r", "300", "-gray", "-H", "1000", "-singlefile", "-png", pdf, folder / "a")
    return pdf, Image.open(folder / "a.png")


@pytest.mark.parametrize(
    ("engine", "preamble"),
    [
        *(
            ("pdflatex", rf"\usepackage[T1]{{fontenc}}\usepackage{{{package}}}")
            for package in ("tgtermes", "lmodern", "times", "charter", "mathpazo")
        ),
        ("pdflatex", r"\usepackage[T1]{fontenc}\usepackage{helvet}\renewcommand\familydefault\sfdefault"),
        *(
            (engine, preamble)
            for engine in ("xelatex", "lualatex")
            for preamble in (
                r"\usepackage{fontspec}\setmainfont{lmsans10-regular.otf}[BoldFont=lmsans10-bold.otf]",
                r"\usepackage[T1]{fontenc}\usepackage{times}",
            )
        ),
    ],
)
def test_signs_in_the_picture_and_through_pdfjs(tmp_path, engine, preamble):
    line = ", ".join(write_latex(render_role(sign, "qty", profile_for({})).runs, package=True) for sign in SIGNS)
    pdf, picture = drawn_page(tmp_path, engine, preamble, rf"{line}\par\textbf{{{line}}}")
    assert not has_black_square(picture)
    command = [
        need("node"),
        "--input-type=module",
        "-e",
        READ_BY_PDFJS,
        npm_file("pdfjs-dist/legacy/build/pdf.mjs"),
        pdf,
    ]
    read = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    read = "".join(unicodedata.normalize("NFKC", read).split())
    assert [read.count(value) for value in ("4.7kΩ", "5μm", "−20°C", "1×10^99m^−3")] == [2] * 4, read


def test_the_picture_shows_the_square_that_times_has_for_its_ohm(tmp_path):
    _, picture = drawn_page(tmp_path, "pdflatex", r"\usepackage[T1]{fontenc}\usepackage{times}", r"4.7 k\textohm")
    assert has_black_square(picture)


def test_the_caret_for_pdfjs_leaves_no_ink(tmp_path):
    pages = [
        drawn_page(tmp_path, "pdflatex", "", rf"10\{macro}{{1}}")[1].tobytes()
        for macro in ("qtymarkpower", "textsuperscript")
    ]
    assert pages[0] == pages[1]
