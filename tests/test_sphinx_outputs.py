"""Every Sphinx builder but html and latex."""

import re
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest
from helpers import need, spaced, visible, write_files

AUTHORS_TEXT = r"<script> \input{x} % & {{ x }}"
DOCUMENT = {
    "index.rst": f"Load :qty:`10^3 kg`\n===================\n\nFall at :qty:`9.81 m/s^2`, :qty:`{AUTHORS_TEXT}`. "
    + ":qty:`R_m = 5 MPa`\n\n"
    + "".join(f"{'x' * n} {'word ' * 11}:qty:`1234567 kg m^2` end.\n\n" for n in range(1, 14))
    + ".. unit-table:: annex-2.1\n\n.. unit-index::\n"
}
STRANGER = """
from docutils import nodes
from sphinx.builders.dummy import DummyBuilder

class Stranger(DummyBuilder):
    name = "stranger"

    def write_doc(self, docname, doctree):
        # This visitor raises on any node that docutils does not define.
        doctree.walk(nodes.SparseNodeVisitor(doctree))
        (self.outdir / "index.txt").write_text(doctree.asdom().toxml(), "utf-8")

def setup(app):
    app.add_builder(Stranger)
"""


@pytest.fixture
def output(sphinx, tmp_path):
    def build(builder, name, conf=""):
        done = sphinx(
            DOCUMENT, builder=builder, conf=f'version = "1"\ncopyright = "c"\nsuppress_warnings = ["qtymark"]\n{conf}'
        )
        assert done.stderr == ""
        return (tmp_path / "out" / name).read_text("utf-8")

    return build


def test_text_never_breaks_inside_a_value(output):
    text = output("text", "index.txt")
    assert text.count("1\u202f234\u202f567\u00a0kg\u00a0m²") == 13
    assert AUTHORS_TEXT in " ".join(text.split())
    assert "(π/648\u202f000)\u00a0rad" in text


def test_a_builder_that_has_never_heard_of_us(output, tmp_path):
    write_files(tmp_path, {"src/stranger.py": STRANGER})
    conf = 'import os, sys\nsys.path.insert(0, os.path.dirname(__file__))\nextensions += ["stranger"]'
    page = ElementTree.fromstring(output("stranger", "index.txt", conf))
    assert "".join(page.find(".//title").itertext()) == "Load 10³\u00a0kg"
    body = page.find(".//paragraph")
    styled = [(node.tag, node.text) for node in body.iter() if node.tag not in ("paragraph", "inline")]
    assert styled == [("superscript", "2"), ("emphasis", "R"), ("subscript", "m")]
    assert AUTHORS_TEXT in "".join(body.itertext())


def test_singlehtml_and_epub(output, tmp_path):
    assert f"9.81 m/s², {AUTHORS_TEXT}." in spaced(visible(output("singlehtml", "index.html")))
    page = ElementTree.fromstring(
        output(
            "epub",
            "index.xhtml",
            'epub_exclude_files = ["index.html", ".buildinfo.bak"]\nsuppress_warnings += ["epub"]',
        )
    )
    assert f"9.81 m/s², {AUTHORS_TEXT}." in spaced("".join(page.itertext()))
    assert "_static/qtymark.css" in zipfile.ZipFile(tmp_path / "out/t.epub").namelist()


def test_man_keeps_cells_in_their_columns(output, tmp_path):
    output("man", "t.1")
    command = [need("groff"), "-k", "-t", "-man", "-Tutf8", "-rLL=150n", "-P-cbou", tmp_path / "out/t.1"]
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    assert AUTHORS_TEXT in " ".join(shown.split())
    assert [cell.strip() for cell in re.search(".*│ hour .*", shown)[0].split("│")][1:5] == ["", "", "hour", "h"]


def test_texinfo_keeps_cells_in_their_columns(output, tmp_path):
    source = output("texinfo", "t.texi")
    assert re.search(r"@item\s+@tab\s+@tab\s+hour\s+@tab\s+h\s", source)
    command = [need("makeinfo"), "--plaintext", tmp_path / "out/t.texi"]
    shown = " ".join(subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.split())
    assert f"9.81 m/s², {AUTHORS_TEXT}." in shown


def test_gettext_keeps_roles_and_leaves_tables_out(output):
    catalogue = output("gettext", "index.pot")
    assert 'msgid "Load :qty:`10^3 kg`"' in catalogue
    assert "hour" not in catalogue
