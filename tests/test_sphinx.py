import json
import re

import pytest
from helpers import index_links, no_break, spaced, visible, warnings_in

import qtymark

INDEX = "Home\n====\n\n.. toctree::\n   :glob:\n\n   p*\n\n"


def page(tmp_path, name="index"):
    return (tmp_path / f"out/{name}.html").read_text("utf-8")


def test_each_faulty_role_gives_one_warning_on_its_own_line(sphinx):
    text = """\
Title :qty:`1 Kg`
=================

First line ``:qty:`2 Kg```,
second :qty:`2 Kg`, and
third :qty:`2 Kg` with :qty:`3 KW/m/K`.

+-------------+-------------+
| a           | b           |
| :qty:`4 Kg` | :qty:`5 Kg` |
+-------------+-------------+

Term :qty:`6 Kg`
   |twice| and |twice|

.. |twice| replace:: :qty:`7 Kg` 8kg

.. qtymark: disable-next-line

:qty:`9 Kg` 9kg

.. math::

   x = \\qty{10}{Kg}
"""
    done = sphinx({"index.rst": text})
    assert [line for _, line, _ in warnings_in(done.stderr)] == [1, 5, 6, 6, 10, 10, 13, 16, 16, 24]
    assert 'write "kW"' in done.stderr
    assert "more than one solidus" in done.stderr


def test_warnings_come_again_go_when_fixed_and_survive_parallel_reading(sphinx):
    pages = {f"p{n}.rst": f"P\n=\n\n:qty:`{n} Kg`\n" for n in range(8)}
    first = sphinx({"index.rst": INDEX, **pages}, "-j", "2")
    assert warnings_in(first.stderr) == [(name, 4, "symbol-case") for name in pages]
    assert sphinx().stderr == first.stderr
    assert sphinx(None, "-W").returncode != 0
    assert len(warnings_in(sphinx({"p0.rst": "P\n=\n"}).stderr)) == 7
    for suppressed in ("qtymark", "qtymark.symbol-case"):
        assert sphinx(None, "-W", conf=f"suppress_warnings = [{suppressed!r}]").returncode == 0


def test_included_files_and_docstrings(sphinx):
    files = {
        "index.rst": INDEX + ".. include:: part.inc\n   :start-line: 2\n\n.. autofunction:: pump.flow\n",
        "part.inc": "skipped\n\nOne,\ntwo :qty:`5 Kg` and 6kg.\n",
        "page.md": "# P\n\n```{include} bit.txt\n```\n",
        "bit.txt": "One,\ntwo {qty}`5 kgs`.\n",
        "pump.py": 'x = "7kg"\n\n\ndef flow():\n    """Flow.\n\n    Up to\n    :qty:`5 sec` and 7kg.\n    """\n',
    }
    conf = 'import os, sys\nsys.path.insert(0, os.path.dirname(__file__))\nextensions += ["sphinx.ext.autodoc"]'
    done = sphinx(files, conf=conf)
    assert sorted(warnings_in(done.stderr)) == [
        ("bit.txt", 2, "plural"),
        ("part.inc", 4, "missing-space"),
        ("part.inc", 4, "symbol-case"),
        ("pump.py", 8, "abbreviation"),
        ("pump.py", 8, "missing-space"),
    ]
    assert "in the docstring of pump.flow" in done.stderr


def test_translations(sphinx, tmp_path):
    catalogue = (
        'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n'
        'msgid "Take :qty:`1.5 m` and :qty:`5 Kg` over 12.9 km."\n'
        'msgstr "Weź :qty:`1.5 m` i :qty:`5 Kg` na 12,9 km, 5%."\n'
    )
    files = {
        "index.rst": "T\n=\n\nTake :qty:`1.5 m` and :qty:`5 Kg` over 12.9 km.\n\nNot yet translated: 1.5 km.\n",
        "locales/pl/LC_MESSAGES/index.po": catalogue,
    }
    done = sphinx(files, conf='language = "pl"')
    assert warnings_in(done.stderr) == [("index.po", 5, "symbol-case"), ("index.po", 5, "percent-space")]
    assert "Weź 1,5 m i 5 Kg" in spaced(visible(page(tmp_path)))


def test_the_nearest_setting_wins_and_a_changed_one_rebuilds(sphinx, tmp_path):
    role = "T\n=\n\n:qty:`1.5 N m/s`\n"
    files = {"index.rst": INDEX, "p1.rst": role, "p2.rst": f":qtymark: per=as-typed\n\n{role}"}
    sphinx(files | {"qtymark.toml": 'per = "fraction"\nproduct = "dot"'}, conf='qtymark_per = "power"')
    assert "1.5 N·m·s⁻¹" in spaced(visible(page(tmp_path, "p1")))
    assert "1.5 N·m/s" in spaced(visible(page(tmp_path, "p2")))
    sphinx({"qtymark.toml": 'locale = "pl"'})
    assert "1,5 N m s⁻¹" in spaced(visible(page(tmp_path, "p1")))


@pytest.mark.parametrize(
    ("conf", "listed"), [('qtymark_per = "up"', "slash, power"), ("qtymark_lokale = 1", "locale, edition")]
)
def test_a_wrong_setting_stops_the_build(run, conf, listed):
    done = run(
        "sphinx-build", "src", "out", files={"src/conf.py": f'extensions = ["qtymark"]\n{conf}', "src/index.rst": ""}
    )
    assert done.returncode != 0
    assert listed in done.stderr


def test_changed_edition_and_data_files_rebuild_their_pages(sphinx, tmp_path):
    files = {
        "index.rst": INDEX + ":qty:`1 N m`",
        "p1.rst": "T\n=\n\n:qty:`2 N m [edition=own.toml]`",
        "p2.rst": "T\n=\n\n.. qty-table::\n   :file: data/a.csv\n",
        "house.toml": "format = 1",
        "own.toml": "format = 1",
        "data/a.csv": "a;b\n1;777",
    }
    sphinx(files, conf='qtymark_edition = "house.toml"')
    dotted = 'format = 1\n[typography]\nproduct = "dot"'
    done = sphinx({"own.toml": dotted, "data/a.csv": "a;b\n1;888\n1,500;2"})
    assert "N·m" in page(tmp_path, "p1")
    assert "888" in page(tmp_path, "p2")
    assert warnings_in(done.stderr) == [("a.csv", 3, "ambiguous-number")]
    sphinx({"house.toml": dotted})
    assert "N·m" in page(tmp_path)


def test_table_options_and_errors(sphinx, tmp_path):
    text = """\
T
=

See :numref:`named` and :numref:`labelled`.

.. unit-table:: annex-1
   :caption: Up to :qty:`5 kPa`
   :name: named
   :class: wide
   :units: Pa

.. _labelled:

.. qty-table:: Data

   a;m/Kg
   1;2

.. unit-table:: annex-9

.. unit-table:: base
   :colums: name

.. qty-table::
   p/kPa;n
   1,5;2
"""
    done = sphinx({"index.rst": text}, conf="numfig = True")
    assert [item[1:] for item in warnings_in(done.stderr)] == [(16, "symbol-case"), (19, "syntax"), (21, "syntax")]
    assert len(done.stderr.splitlines()) == 3
    assert "annex-2.1, annex-2.2" in done.stderr
    shown = spaced(visible(page(tmp_path)))
    for part in ("See Table 1 and Table 2.", "Table 1 Up to 5 kPa", "unit-table annex-9", "p/kPa n 1.5 2"):
        assert part in shown
    assert re.search(r'<table class="[^"]*wide[^"]*" id="named"', page(tmp_path))


def test_the_index_follows_incremental_and_parallel_builds(sphinx, tmp_path):
    def listed():
        return index_links(page(tmp_path))

    pages = {
        f"p{n}.rst": f"P{n}\n==\n\nPart\n----\n\n:qty:`1 {unit}`\n"
        for n, unit in enumerate(["kPa", "kPa", "m/s", "m", "m", "psi"])
    }
    sphinx({"index.rst": INDEX + ".. unit-index::\n", **pages}, "-j", "2")
    assert listed()["kPa"] == ["p0.html#part", "p1.html#part"]
    assert list(listed()) == ["kPa", "m", "psi", "s"]
    assert "kilopascal pressure, stress 1 kPa = 10³ Pa legal: SI Brochure" in spaced(visible(page(tmp_path)))
    assert "not legal in si" in page(tmp_path)
    sphinx({"p2.rst": "P\n=\n\n:qty:`1 W`"})
    assert list(listed()) == ["kPa", "m", "psi", "W"]
    (tmp_path / "src/p5.rst").unlink()
    sphinx()
    assert list(listed()) == ["kPa", "m", "W"]


def test_the_index_links_to_a_section_named_doc_and_to_a_page_without_sections(sphinx, tmp_path):
    sphinx({"index.rst": INDEX + ".. unit-index::\n", "p.rst": "Doc\n===\n\n:qty:`1 W`", "q.rst": ":qty:`1 V`"})
    assert index_links(page(tmp_path)) == {"V": ["q.html"], "W": ["p.html#doc"]}


def test_unitcheck(sphinx, tmp_path):
    done = sphinx({"index.rst": "T\n=\n\nIt is 10kg.\n"}, builder="unitcheck", conf='qtymark_prose = "off"')
    assert done.returncode == 1
    (found,) = json.loads((tmp_path / "out/output.json").read_text())
    assert (found["path"], found["line"], found["column"], found["suggestion"]) == ("index.rst", 4, 7, "10 kg")
    assert (tmp_path / "out/output.txt").read_text().startswith('index.rst:4:7: "10kg"')
    assert not list((tmp_path / "out").glob("*.html"))
    assert sphinx().stderr == ""
    assert sphinx({"index.rst": "T\n=\n"}, builder="unitcheck").returncode == 0


def test_autoformat_obeys_comments(sphinx, tmp_path):
    sphinx(
        {"index.rst": "T\n=\n\nA 1kg, *2kg*.\n\n.. qtymark: disable\n\nB 3kg, 4 kg.\n"},
        conf="qtymark_autoformat = True",
    )
    assert "A 1\u00a0kg, 2\u00a0kg. B 3kg, 4 kg." in visible(page(tmp_path))


def test_what_myst_passes_over(sphinx, tmp_path):
    text = "# T\n\n![at {qty}`5kN` most](https://example.org/a.png)\n"
    text += ":qty:`5um` and\n:qty:`3 Kg`\n\n[just 1kg each](p.md), 14 m<sup>2</sup>, 10\nKg.\n"
    done = sphinx({"index.md": text, "p.md": "# P"}, conf="qtymark_autoformat = True")
    assert [line for _, line, _ in warnings_in(done.stderr)] == [5, 7, 7]
    assert 'alt="at 5\u00a0kN most"' in page(tmp_path)
    assert no_break("5~μm and 3 Kg just 1~kg each, 14~m², 10~kg.") in visible(page(tmp_path))


def test_fields_of_a_domain_and_headers_of_a_csv_table(sphinx):
    text = ".. py:function:: k(x)\n\n   :param x: about 12kg\n   :returns: 13kg\n\n"
    text += '.. csv-table::\n   :header: "a :qty:`3 Kg`", "4kg"\n\n   a, b\n'
    assert [line for _, line, _ in warnings_in(sphinx({"index.rst": text}).stderr)] == [3, 4, 7, 7]


def test_the_build_and_the_command_read_captions_headers_and_link_text_alike(sphinx):
    rst = """\
.. _top:

Home
====

See :ref:`the 11kg limit <top>`, :doc:`21kg <p>` and :guilabel:`10kg`.

.. code-block:: text
   :linenos:
   :caption: At 31kg

   20kg

.. csv-table::
   :header: "At 41kg", b

   a, b
"""
    markdown = "---\norphan: true\n---\n# P\n\n```{code-block} text\n:caption: At 51kg\n30kg\n```\n"
    done = sphinx({"index.rst": rst, "p.md": markdown})
    found = qtymark.check(rst, "rst") + qtymark.check(markdown)
    assert [finding.text for finding in found] == ["11kg", "21kg", "31kg", "41kg", "51kg"]
    assert [line for _, line, _ in warnings_in(done.stderr)] == [finding.line for finding in found]
