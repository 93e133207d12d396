"""Each format through the command: which are searched, and what becomes of a file that cannot be read."""

import json
import re
import sys

import pytest
import yaml
from helpers import ROOT

from qtymark.documents import formats

pytest_plugins = ["in_process"]

CELL = {"cell_type": "markdown", "metadata": {}, "source": ["It weighs 10kg."]}
FILES = {
    "a.html": "<p>It weighs 10kg.</p>",
    "a.ipynb": json.dumps({"cells": [CELL], "metadata": {}, "nbformat": 4, "nbformat_minor": 4}, indent=1),
    "a.md": "It weighs 10kg.",
    "a.po": 'msgid "Mass"\nmsgstr "It weighs 10kg."\n',
    "a.py": '"""It weighs 10kg."""\n',
    "a.qmd": "It weighs 10kg.",
    "a.rst": "It weighs 10kg.",
    "a.txt": "It weighs 10kg.",
}


def test_a_search_takes_some_formats_and_include_adds_the_others(check):
    assert check(".", "--format=json", files=FILES).paths == ["a.ipynb", "a.md", "a.qmd", "a.rst", "a.txt"]
    assert check(".", "--format=json", "--include=*.py", "--include=*.po,*.html").paths == list(FILES)
    assert check(*FILES, "--format=json").paths == list(FILES)


@pytest.mark.parametrize("name", FILES)
def test_syntax_says_what_a_file_is(check, name):
    done = check("file", "--format=json", "--syntax", formats.syntax_of(name), files={"file": FILES[name]})
    assert done.paths == ["file"]


def test_the_hooks_take_every_format_but_plain_text():
    for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text()):
        taken = {syntax for suffix, syntax in formats.SUFFIXES.items() if re.search(hook["files"], f"a{suffix}")}
        assert taken == set(formats.SYNTAXES) - {"text"}


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_malformed_file_is_named_and_left_alone(check, tmp_path, jobs):
    broken = {"a.ipynb": FILES["a.ipynb"][:-9], "a.po": 'msgid "a"\nmsgstr "10kg\n', "a.py": '"""10kg"""\ndef (:\n'}
    done = check(*broken, "z.md", "--fix", "-j", jobs, files=broken | {"z.md": "It weighs 10kg."})
    assert done[:2] == (2, "Checked 1 file: fixed 1 quantity, no findings. 3 files could not be checked.\n")
    assert [re.match(r"qtymark: (a\.\w+):\d+: \w", line)[1] for line in done.err.splitlines()] == list(broken)
    assert {name: (tmp_path / name).read_text() for name in broken} == broken


@pytest.mark.parametrize(
    ("name", "encoding", "text"),
    [
        (
            "a.po",
            "koi8-r",
            'msgid ""\nmsgstr "Content-Type: text/plain; charset=KOI8-R"\n\nmsgid "a"\nmsgstr "Тут 14 m2."',
        ),
        ("a.py", "latin-1", '#!/usr/bin/python\n# -*- coding: latin-1 -*-\n"""It covers 14 m2."""\n'),
        ("a.py", "utf-8", '# coding: latin-1\n"""The café covers 14 m2."""\n'),
        (
            "a.po",
            "utf-8",
            'msgid ""\nmsgstr "Content-Type: text/plain; charset=CHARSET"\n\nmsgid "a"\nmsgstr "It has 14 m2."',
        ),
    ],
)
def test_a_fix_is_written_in_the_encoding_that_the_file_declares(check, tmp_path, name, encoding, text):
    (tmp_path / name).write_bytes(text.encode(encoding))
    assert check(name, "--fix").status == 0
    assert (tmp_path / name).read_bytes() == text.replace("m2", "m²").encode(encoding)


def test_a_page_is_read_in_the_encoding_that_it_declares(check, tmp_path):
    (tmp_path / "a.html").write_bytes('<meta charset="Shift_JIS"><p>温度 20°C.</p>'.encode("shift_jis"))
    assert [found["text"] for found in json.loads(check("a.html", "--format=json").out)] == ["20°C"]


@pytest.mark.parametrize("suffixes", ["", 'source_suffix = ".rst"', 'source_suffix = {".ipynb": "myst-nb"}'])
def test_the_notebooks_of_a_sphinx_project_are_searched(check, suffixes):
    files = {"docs/conf.py": f'extensions = ["myst_nb"]\n{suffixes}', "docs/a.ipynb": FILES["a.ipynb"]}
    assert check(".", "--format=json", files=files).paths == ["docs/a.ipynb"]


def test_the_workflow_in_the_manual_annotates_only_new_findings(check):
    snippet = re.search(r"```yaml\n(name: .*?)```", (ROOT / "docs/adopting.md").read_text("utf-8"), re.DOTALL)[1]
    program, command, *arguments = yaml.safe_load(snippet)["jobs"]["qtymark"]["steps"][-1]["run"].split()
    assert (program, command) == ("qtymark", "check")
    check(".", "--write-baseline", files={"docs/a.md": "It weighs 10kg."})
    done = check(*arguments, files={"docs/a.md": "It weighs 10kg.\n\nIt holds 20kg."})
    assert (done.status, len(done.out.splitlines())) == (1, 1)
    assert done.out.startswith("::warning file=docs/a.md,line=3,col=10,endLine=3,endColumn=14,title=qtymark.")


def test_modules_take_the_options_of_the_site_that_prints_them(check):
    conf = 'extensions = ["sphinx.ext.autodoc"]\nlanguage = "pl"\n'
    files = {"docs/source/conf.py": conf, "docs/source/a.rst": "", "src/pump/a.py": '"""Ma 5% wody."""'}
    assert "its build prints docstrings" in check(".", files=files).err
    done = check(".", "--format=json", files={"docs/source/conf.py": conf + 'qtymark_include = ["*.py"]'})
    assert (done.places, done.err) == ([("src/pump/a.py", 1, "percent-space")], "")


def test_included_files_are_read_as_the_build_reads_them(check, tmp_path):
    rest = "It weighs 10kg::\n\n    mass = 10kg\n"
    index = ".. include:: news/1.rst\n\n.. include:: /part.txt\n\n.. include:: code.inc\n   :literal:\n"
    files = dict.fromkeys(["news/unused.rst", "part.txt", "news/more.inc", "code.inc"], rest)
    files |= {
        "conf.py": 'exclude_patterns = ["news"]',
        "index.rst": index,
        "news/1.rst": "10kg\n\n.. include:: more.inc",
    }
    done = check(".", "--format=json", files=files)
    assert sorted(done.places) == [(name, 1, "missing-space") for name in ("news/1.rst", "news/more.inc", "part.txt")]


def test_snippets_that_mkdocs_leaves_out_are_read(check):
    files = {"mkdocs.yml": "exclude_docs: parts/", "docs/a.md": '--8<-- "docs/parts/a.md:1:2"'}
    done = check(".", "--format=json", files=files | {"docs/parts/a.md": "10kg", "docs/parts/b.md": "10kg"})
    assert done.paths == ["docs/parts/a.md"]


def test_a_block_of_snippets_is_followed_from_its_base_path_but_not_from_code(check):
    settings = "markdown_extensions: [{pymdownx.snippets: {base_path: .parts}}]"
    page = '--8<--\na.md\nNOTICE\n--8<--\n\n```\n--8<-- "b.md"\n```\n'
    parts = dict.fromkeys([".parts/a.md", ".parts/NOTICE", ".parts/b.md"], "10kg")
    done = check(".", "--format=json", files={"mkdocs.yml": settings, "docs/a.md": page, **parts})
    assert done.paths == [".parts/NOTICE", ".parts/a.md"]


def test_a_comment_that_silences_nothing_is_named(check):
    page = "It is 10kg. <!-- qtymark: disable-line -->\n\nIt is 10 kg. <!-- qtymark: disable-line -->\n"
    done = check("a.md", files={"a.md": page})
    assert (done.status, done.out.splitlines()[:-1]) == (
        0,
        ['a.md:3: note: the comment "disable-line" is no longer needed'],
    )
    assert "note" not in check("a.md", "--prose=off").out


@pytest.fixture
def draft(tmp_path):
    document = pytest.importorskip("docx").Document()
    document.add_paragraph("It weighs 10kg.")
    document.save(tmp_path / "draft.docx")
    return (tmp_path / "draft.docx").read_bytes()


def test_a_word_file_is_checked_and_reviewed_but_never_changed(check, tmp_path, draft):
    assert check(".", files={"~$draft.docx": "lock"}).status == 0
    assert check(".", "--include=*.docx", "--format=json").places == [("draft.docx", 1, "missing-space")]
    assert check(".", "--include=*.docx", "--fix").status == 1
    for flag in ("--fix", "--diff", "--interactive"):
        done = check("draft.docx", flag)
        assert (done.status, "--review OUT.docx" in done.err) == (2, True)
    done = check("draft.docx", "--review", "out.docx")
    assert (done.status, "Wrote out.docx, with 1 comment and 1 tracked fix." in done.out) == (1, True)
    assert check("out.docx").status == 0
    for flags in (["draft.docx", "--review", "draft.docx"], [".", "--review", "out.docx"]):
        assert check(*flags).status == 2
    assert check("draft.docx", "--write-baseline").status == check("draft.docx").status == 0
    assert (tmp_path / "draft.docx").read_bytes() == draft


def test_the_next_step_for_a_word_file_is_a_review(check, tmp_path):
    document = pytest.importorskip("docx").Document()
    for mass in range(10, 35):
        document.add_paragraph(f"It weighs {mass}kg.")
    document.save(tmp_path / "draft.docx")
    out = check("draft.docx").out
    assert "--review OUT.docx" in out
    assert not re.search("--fix|--interactive", out)
    assert "Next" not in check("draft.docx", "--review", "out.docx").out


def test_a_missing_extra_is_named(check, monkeypatch, draft):
    monkeypatch.setitem(sys.modules, "docx", None)
    done = check("draft.docx")
    assert (done.status, 'the extra "docx"' in done.err) == (2, True)
