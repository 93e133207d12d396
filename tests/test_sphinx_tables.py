"""Generated tables are ordinary tables to Sphinx and docutils."""

import re

import pytest
from docutils.core import publish_string
from helpers import spaced, visible, warnings_in

import qtymark.docutils

RST = """
T
=

.. _pipes:

.. qty-table:: Pipes at :qty:`20.5 degC`, *measured* [#c]_
   :locale: pl

   Name;Pressure/kPa;Note
   first;12.5 [#n]_;**bold** :qty:`5.5 kg` `link <https://example.org>`_ <script>
   total;**12.5**;

.. [#c] On the caption.
.. [#n] On a number.
"""
MYST = """
# T

(pipes)=
```{qty-table}
:caption: Pipes at {qty}`20.5 degC`, *measured* [^c]
:locale: pl

Name;Pressure/kPa;Note
first;12.5 [^n];**bold** {qty}`5.5 kg` [link](https://example.org) <script>
total;**12.5**;
```

[^c]: On the caption.
[^n]: On a number.
"""


def table_in(html):
    return re.search("<table.*?</table>", html, re.DOTALL)[0]


def assert_markup_works(table):
    assert "<em>measured</em>" in table
    assert "<strong>bold</strong>" in table
    assert table.count('role="doc-noteref"') == 2
    text = spaced(visible(table))
    assert "Pipes at 20,5 °C" in text
    assert "Pressure/kPa" in text
    assert visible(re.findall("<strong>(.*?)</strong>", table)[-1]) == "12,5"
    assert "bold 5,5 kg link <script>" in text


@pytest.mark.parametrize("files", [{"index.rst": RST}, {"index.md": MYST}], ids=["rst", "myst"])
def test_cells_and_captions_take_the_hosts_markup(sphinx, tmp_path, files):
    assert sphinx(files).stderr == ""
    assert_markup_works(table_in((tmp_path / "out/index.html").read_text("utf-8")))
    assert sphinx(builder="latex").stderr == ""
    assert len(re.findall(r"\\label\{\\detokenize\{index:pipes\}", (tmp_path / "out/t.tex").read_text("utf-8"))) == 1


def test_markup_in_plain_docutils():
    qtymark.docutils.register()
    assert_markup_works(table_in(publish_string(RST, writer="html5").decode()))


def test_the_authors_words_are_translated_and_the_unit_is_not(sphinx, tmp_path):
    sphinx({"index.rst": RST}, builder="gettext")
    messages = re.findall('^msgid "(.+)"', (tmp_path / "out/index.pot").read_text("utf-8"), re.MULTILINE)
    caption = "Pipes at :qty:`20.5 degC`, *measured* [#c]_"
    assert messages[1:6] == [caption, "Name", "Pressure", "Note", "first"]
    assert not any(message.startswith("**12") for message in messages)
    translations = {caption: "Rury w :qty:`20,5 degC` [#c]_", "Pressure": "Ciśnienie", "first": "*pierwsza*"}
    catalogue = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n'
    catalogue += "".join(f'msgid "{source}"\nmsgstr "{target}"\n\n' for source, target in translations.items())
    assert sphinx({"locales/pl/LC_MESSAGES/index.po": catalogue}, "-E", conf="language = 'pl'").stderr == ""
    text = spaced(visible(table_in((tmp_path / "out/index.html").read_text("utf-8"))))
    assert re.search(r"Rury w 20,5 °C \[1\].* Name Ciśnienie/kPa Note pierwsza 12,5 \[2\]", text)


def test_a_file_counts_from_the_included_file_that_names_it(sphinx, tmp_path):
    files = {
        "index.rst": "T\n=\n\n.. include:: parts/a.inc\n",
        "parts/a.inc": ".. qty-table::\n   :file: near.csv\n\n.. qty-table::\n   :file: top.csv\n",
        "parts/near.csv": "a\n11",
        "near.csv": "a\n99",
        "top.csv": "a\n22",
    }
    assert sphinx(files, builder="text").stderr == ""
    assert re.findall(r"\d+", (tmp_path / "out/index.txt").read_text("utf-8")) == ["11", "22"]


def test_a_group_has_its_heading_first_and_its_label_on_the_first_table(sphinx, tmp_path):
    page = "T\n=\n\n:numref:`group`\n\n.. _group:\n\n.. unit-table:: annex-2\n"
    assert sphinx({"index.rst": page}, conf="numfig = True").stderr == ""
    text = visible((tmp_path / "out/index.html").read_text("utf-8"))
    assert re.search(r"Table 1 Annex 2\. Names.* Table 1 Annex 2, table 1", text)


def test_an_authors_tabularcolumns_wins(sphinx, tmp_path):
    sphinx({"index.rst": ".. tabularcolumns:: |r|r|\n\n.. qty-table::\n\n   a;b\n   1;2\n"}, builder="latex")
    assert "{|r|r|}" in (tmp_path / "out/t.tex").read_text("utf-8")


def test_an_index_does_not_guess_the_meaning_of_a_symbol(sphinx, tmp_path):
    done = sphinx({"index.rst": "T\n=\n\n:qty:`5 G`\n\n.. unit-index::\n"})
    assert warnings_in(done.stderr) == [("index.rst", 6, "ambiguous-unit")]
    assert "gauss" not in (tmp_path / "out/index.html").read_text("utf-8")
    assert sphinx(conf="qtymark_fields = ['physics']").stderr == ""
    assert "gauss" in (tmp_path / "out/index.html").read_text("utf-8")


def test_a_table_that_no_page_can_hold_is_reported(sphinx):
    table = ".. qty-table::\n\n   " + ";".join(["1234.567"] * 20) + "\n"
    page = f"{table}\n.. tabularcolumns:: {'r' * 20}\n\n{table}"
    assert warnings_in(sphinx({"index.rst": page}, builder="latex").stderr) == [("index.rst", 1, "syntax")]


@pytest.mark.parametrize("options", ["", "\n", ":locale: en\n:name: a\n\n", "---\nlocale: en\n---\n"])
def test_a_cell_in_myst_is_reported_on_its_line(sphinx, options):
    page = f"# T\n\n```{{qty-table}}\n{options}D/mm\n1\n1O.5\n```\n"
    line = page.splitlines().index("1O.5") + 1
    assert warnings_in(sphinx({"index.md": page}).stderr) == [("index.md", line, "syntax")]
