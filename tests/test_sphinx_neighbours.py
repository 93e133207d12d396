"""One Sphinx project with the extensions that real projects load."""

import json
import re

import pytest
from helpers import visible, warnings_in

CONF = """
import sys, os
sys.path.insert(0, os.path.dirname(__file__))
extensions = [
    "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.autosummary", "myst_nb", "sphinx_design", "qtymark"
]
nb_execution_mode = "off"
myst_enable_extensions = ["colon_fence", "dollarmath"]
gettext_compact = False
locale_dirs = ["locales"]
"""
MODULE = '''\
"""Pumps."""


def lift(load, height):
    """Lift up to :qty:`5 kg`.

    Parameters
    ----------
    load : float
        At most 11kg.
    height : float
        At most :qty:`2 Km`.

    Notes
    -----
    .. qtymark: disable-next-line

    Never 10kg.
    """


def lower(load):
    """Lower it.

    :param load: At most 11kg.
    """


def drop(load):
    """Drop it.

    Args:
        load: At most 21kg.
    """


def stop():
    pass


stop.__doc__ = "Made when the module runs, for 90kg and :qty:`3 Kg`."
'''
INDEX = """\
Pumps
=====

It moves :qty:`3 m^3/h`, and weighs 11kg.

.. toctree::
   :caption: Up to :qty:`7 bar`

   Tests at :qty:`20 degC` <book>
   Wrong at :qty:`8 Kg` <page>

.. autosummary::

   pump.lift

.. automodule:: pump
   :members:

.. card:: A card of :qty:`4 m^2`

   It holds 31kg.

.. glossary::

   :qty:`6 kg` weight
      A weight.

Use the :term:`6 kg weight`.
"""
PAGE = """\
# Page

::::{tab-set}
:::{tab-item} At {qty}`9 kPa`
Then 41kg, and $v = 5 m/s$.
:::
::::
"""
OUTPUT = {"output_type": "display_data", "metadata": {}, "data": {"text/html": "<p>It is 80kg.</p>"}}
CELLS = [
    {"cell_type": "markdown", "id": "a", "metadata": {}, "source": ["# Book\n", "\n", "It has {qty}`12 m^2`."]},
    {"cell_type": "code", "id": "b", "metadata": {}, "source": ["'20kg'"], "outputs": [OUTPUT], "execution_count": 1},
    {"cell_type": "markdown", "id": "c", "metadata": {}, "source": ["One,\n", "then 51kg."]},
]
KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python", "language": "python"}}
BOOK = json.dumps({"cells": CELLS, "metadata": KERNEL, "nbformat": 4, "nbformat_minor": 5}, indent=1)
FILES = {"pump.py": MODULE, "index.rst": INDEX, "page.md": PAGE, "book.ipynb": BOOK}


def line_of(text, name):
    return FILES[name][: FILES[name].index(text)].count("\n") + 1


def test_roles_are_typeset_and_faults_are_placed(sphinx, run, tmp_path):
    done = sphinx(FILES, conf=CONF)
    pages = {name: visible((tmp_path / f"out/{name}.html").read_text()) for name in ("index", "page", "book")}
    for name, texts in {"index": ["5 kg", "4 m", "7 bar", "20 °C"], "page": ["9 kPa"], "book": ["12 m"]}.items():
        assert all(text.replace(" ", "\u00a0") in pages[name] for text in texts), pages[name]
        assert not re.search(r"qty[:}]", pages[name])
    assert 'href="#term-6-kg-weight"' in (tmp_path / "out/index.html").read_text()
    faults = [
        ("book.ipynb", line_of("51kg", "book.ipynb"), "missing-space"),
        ("index.rst", 4, "missing-space"),
        ("index.rst", 10, "symbol-case"),
        ("index.rst", 21, "missing-space"),
        ("page.md", 5, "missing-space"),
        ("page.md", 5, "italic-unit"),
        ("pump.py", 10, "missing-space"),
        ("pump.py", 12, "symbol-case"),
        ("pump.py", 25, "missing-space"),
        ("pump.py", 33, "missing-space"),
    ]
    assert warnings_in(done.stderr) == [*faults, ("pump.py", line_of("3 Kg", "pump.py"), "symbol-case")]
    assert len(done.stderr.splitlines()) == len(faults) + 1, done.stderr
    assert warnings_in(run("qtymark", "check", "--include", "*.py", "src").stdout) == faults


def test_a_translation_made_with_sphinx_intl(sphinx, run, tmp_path):
    sphinx(FILES, conf=CONF, builder="gettext")
    assert run("sphinx-intl", "update", "-p", "out", "-d", "src/locales", "-l", "pl", "-j", "1").returncode == 0
    catalogue = tmp_path / "src/locales/pl/LC_MESSAGES/index.po"
    translated = 'weighs 11kg."\nmsgstr ""\n"Tłoczy :qty:`3,5 "\n"m^3/h` przy :qty:`2 "\n"KPa`, a waży "\n"12.5 kg."'
    text = catalogue.read_text().replace('weighs 11kg."\nmsgstr ""', translated)
    catalogue.write_text(text)
    done = sphinx({}, "-E", "-D", "language=pl")
    first = text[: text.index('"m^3/h` przy')].count("\n") + 1
    faults = [("index.po", first, "symbol-case"), ("index.po", first + 2, "number-format")]
    assert [warning for warning in warnings_in(done.stderr) if warning[0] == "index.po"] == faults
    assert warnings_in(run("qtymark", "check", catalogue).stdout) == faults
    assert "Tłoczy 3,5\u00a0m" in visible((tmp_path / "out/index.html").read_text())


LATE_TITLE = """
from docutils import nodes
def add_title(app, doctree, docname):
    doctree += nodes.paragraph("", "A need of :qty:`5 kg`")
def setup(app):
    app.connect("doctree-resolved", add_title)
"""


def test_a_role_that_another_extension_prints_raw_is_a_warning(sphinx):
    page = "Home\n====\n\n.. A need of :qty:`5 kg`\n\nWrite ``:qty:`6 kg```, or::\n\n   :qty:`7 kg`\n"
    done = sphinx({"index.rst": page}, conf=LATE_TITLE)
    assert re.findall(r'"(.*)" is printed as typed', done.stderr) == [":qty:`5 kg`"]


@pytest.mark.parametrize(
    "conf",
    [
        r'mathjax3_config = {"tex": {"macros": {"unit": [r"\hat{#1}", 1]}}}',
        r'latex_elements = {"preamble": r"\newcommand{\unit}[1]{\hat{#1}}"}',
    ],
)
def test_a_macro_of_the_project_is_left_alone(sphinx, tmp_path, conf):
    done = sphinx({"index.rst": "Home\n====\n\n:math:`\\unit{x} = \\qty{5}{m}`\n"}, conf=conf)
    html = (tmp_path / "out/index.html").read_text()
    assert (done.stderr, r"\unit{x}" in html, r"\qty" in html) == ("", True, False)


def test_a_project_that_loads_siunitx_has_its_calls_expanded_for_html(sphinx, run, tmp_path):
    conf = r'latex_elements = {"preamble": r"\usepackage{siunitx}\DeclareSIUnit\year{a}"}'
    page = "Home\n====\n\n:math:`\\qty{5}{\\mega\\year} + \\qty[retain-explicit-plus]{+2}{\\volt}`\n"
    assert sphinx({"index.rst": page}, conf=conf).stderr == ""
    html = (tmp_path / "out/index.html").read_text()
    assert ("{Ma}" in html, "{V}" in html, "\\qty" in html) == (True, True, False)
    assert sphinx(builder="latex").stderr == ""
    assert r"\qty[retain-explicit-plus]{+2}{\volt}" in (tmp_path / "out/t.tex").read_text()
    assert run("qtymark", "check", "src").returncode == 0


def test_a_build_reports_only_what_the_baseline_lacks(sphinx, run):
    sphinx({"index.rst": "Home\n====\n\nIt weighs 10kg, or :qty:`5\nKg`.\n"})
    assert run("qtymark", "check", "--write-baseline", "src").returncode == 0
    assert sphinx().stderr == ""
    done = sphinx({"index.rst": "Home\n====\n\nNow 20kg.\n\nIt weighs 10kg, or :qty:`5\nKg`.\n"})
    assert warnings_in(done.stderr) == [("index.rst", 4, "missing-space")]
