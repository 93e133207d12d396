"""The filter under real pandocs: the system's, and the newer one that comes with Quarto."""

import json
import os
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest
from helpers import BIN, need, quarto_program, spaced, visible, warnings_in, write_files
from word_files import W, stories

import qtymark

TABLES = """\
Before {qty}`5 kPa`.

```{unit-table} annex-2.4
:edition: pl-2020
```

Between *the* tables.

> ~~~{qty-table} Readings at {qty}`20 degC`
>
> Sample; p/kPa
> *first*[^note]; 1.5
> 2. stage {qty}`3 m^2`; 120.25
> ~~~

:::{unit-index}
:caption: Units used
:::

```python
after = "10kg"
```

[^note]: Taken at {qty}`50 Hz`.
"""


# For what differs between pandoc 2 and 3. Other tests run under the newest alone.
both_versions = pytest.mark.parametrize("version", ["system", "newest"])


@pytest.fixture
def version():
    return "newest"


@pytest.fixture
def pandoc(version, tmp_path):
    """Convert some files, or standard input, through the filter."""
    program = need("pandoc") if version == "system" else quarto_program("pandoc")

    def convert(*arguments, files=None, text=None, env=None):
        write_files(tmp_path, files or {})
        command = [program, "--wrap=none", *arguments, "--filter", str(BIN / "qtymark-pandoc")]
        environment = {**os.environ, **(env or {})}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, input=text or "", capture_output=True, encoding="utf-8", timeout=100
        )

    return convert


@pytest.fixture
def word(pandoc, tmp_path):
    """The body of the Word file that some source gives with no warning."""

    def body(text, *arguments, name="draft.md"):
        done = pandoc(name, "-o", "draft.docx", *arguments, files={name: text})
        assert (done.returncode, done.stderr) == (0, "")
        return stories((tmp_path / "draft.docx").read_bytes())["word/document.xml"]

    return body


def text_of(element):
    return "".join(text.text or "" for text in element.iter(f"{W}t"))


def runs_with(element, look):
    runs = ((run, run.find(f"{W}rPr/{W}{look}")) for run in element.iter(f"{W}r"))
    return [text_of(run) for run, setting in runs if setting is not None and setting.get(f"{W}val") != "0"]


@both_versions
def test_values_in_word_have_fixed_spaces_and_real_scripts_and_italics(word):
    body = word("Take ({qty}`p_s >= 12345 N m^-2`), :unit:`kg`, {num}`1e3` and {spell}`2 m`, but `10 kg`.")
    assert (
        text_of(body)
        == "Take (ps\u00a0≥ 12\u202f345\u00a0N\u00a0m−2), kg, 1\u00a0×\u00a0103 and 2\u00a0metres, but 10 kg."
    )
    assert (runs_with(body, "i"), runs_with(body, "vertAlign")) == (["p"], ["s", "−2", "3"])


@both_versions
def test_a_value_is_upright_in_emphasis_and_in_a_title(word):
    body = word("#### At {qty}`5 mPa`\n\n*A drop of **about {qty}`2 kPa`** fails.*")
    heading, paragraph = body.iter(f"{W}p")
    assert spaced(text_of(heading)) == "At 5 mPa"
    assert [setting.get(f"{W}val") for setting in heading.iter(f"{W}i", f"{W}caps")][:2] == ["0", "0"]
    assert "".join(runs_with(paragraph, "i")) == "A drop of about  fails."
    assert spaced("".join(runs_with(paragraph, "b"))) == "about 2 kPa"


@pytest.mark.parametrize("reader", ["markdown", "commonmark_x", "gfm+footnotes"])
@both_versions
def test_directives_as_the_other_hosts_spell_them(word, tmp_path, reader):
    body = word(TABLES, "--from", reader)
    annex, data, index = body.iter(f"{W}tbl")
    assert annex.find(f".//{W}vMerge") is not None
    assert all(table.find(f"{W}tr/{W}trPr/{W}tblHeader") is not None for table in (annex, data, index))
    cells = [text_of(cell) for cell in data.iter(f"{W}tc")]
    assert [cell.strip() for cell in cells[2:]] == ["first", "1.5", "2. stage 3\u00a0m2", "120.25"]
    assert cells[3].index(".") == cells[5].index(".") and len(cells[3]) == len(cells[5])
    assert runs_with(data, "i") == ["p", "first"]
    assert [text_of(row[-6]) for row in index.iter(f"{W}tr")][1:] == ["kPa", "m", "°C"]
    text = spaced(text_of(body))
    assert all(words in text for words in ("Between the tables.", "Readings at 20 °C", "Units used", '"10kg"'))
    assert "{" not in text and "`" not in text
    notes = stories((tmp_path / "draft.docx").read_bytes())["word/footnotes.xml"]
    assert "Taken at 50 Hz." in spaced(text_of(notes))


@both_versions
def test_restructuredtext(word):
    source = "Take :qty:`5 m^2`.\n\n.. qty-table:: Areas\n\n   Part, A/m^2\n   *lid*, 1.5\n\n.. unit-table:: base\n"
    body = word(source, name="draft.rst")
    assert spaced(text_of(body)).startswith("Take 5 m2.AreasPartA/m2lid1.5")
    assert len(list(body.iter(f"{W}tbl"))) == 2


@pytest.mark.parametrize(
    ("reader", "source", "expected"),
    [
        ("markdown", "```{.unit-table table=derived units=N}\n```", "newton"),
        ("markdown", '```{.qty-table caption="Masses"}\n:places: 1\n\nm/kg\n1.25\n```', "1.3"),
        ("markdown", "```{unit-table} derived\n:units: N\n```", "newton"),
        ("commonmark", "```{qty-table}\n:places: 1\n\nm/kg\n1.25\n```", "1.3"),
        ("rst", ".. unit-table:: derived\n   :units: N\n", "newton"),
        ("rst", ".. qty-table::\n   :places: 1\n\n   m/kg\n   1.25\n", "1.3"),
    ],
)
def test_directives_with_no_source_file(pandoc, reader, source, expected):
    done = pandoc("--from", reader, text=source)
    assert done.stderr == ""
    assert "<table" in done.stdout and expected in visible(done.stdout)


@pytest.mark.parametrize(
    ("reader", "source"),
    [
        ("markdown", "```{qty-table} Masses\nm/kg\n1.25\n```"),
        ("markdown", "```{qty-table} Masses\n\nm/kg\n1.25\n```"),
        ("markdown", "```{qty-table} Masses at {qty}`20 degC`\n\nm/kg\n1.25\n```"),
        ("markdown", "~~~{qty-table} Masses\nm/kg\n1.25\n~~~"),
        ("markdown", "~~~~{qty-table} Masses\nm/kg\n1.25\n~~~~"),
        ("rst", ".. qty-table:: Masses\n\n   m/kg\n   1.25\n"),
    ],
)
def test_a_directive_that_pandoc_has_broken_warns_and_keeps_its_text(pandoc, reader, source):
    done = pandoc("--from", reader, text=source)
    assert "-M qtymark-source=FILE" in done.stderr
    assert "Masses" in done.stdout and "1.25" in done.stdout


def test_a_quoted_directive_stays_code(pandoc):
    done = pandoc("a.md", files={"a.md": "`{unit-index}`\n"})
    assert (done.stdout.strip(), done.stderr) == ("<p><code>{unit-index}</code></p>", "")


def test_an_earlier_filters_work_is_never_thrown_away(pandoc):
    upper = "function Str(s) if s.text == 'quiet' then return pandoc.Str('LOUD') end end"
    files = {"upper.lua": upper, "a.md": "quiet\n\n```{qty-table} Masses\n\nm/kg\n1.25\n```\n"}
    done = pandoc("a.md", "--lua-filter", "upper.lua", files=files)
    assert "LOUD" in done.stdout
    assert warnings_in(done.stderr) == [("a.md", 3, "syntax")]


def test_a_failed_directive_is_printed_as_source(pandoc):
    done = pandoc("a.md", files={"a.md": "Text.\n\n```{unit-table} nonsense\n```\n"})
    assert warnings_in(done.stderr) == [("a.md", 3, "syntax")]
    assert "{unit-table} nonsense" in visible(done.stdout)


@both_versions
def test_formulas_become_word_equations(word):
    body = word(r"Then $F = \qty{5}{kN}$ and \qty{3}{\metre}.")
    equations = body.iter("{http://schemas.openxmlformats.org/officeDocument/2006/math}oMath")
    assert ["".join("".join(equation.itertext()).split()) for equation in equations] == ["F=5kN", "3m"]


@both_versions
def test_no_part_of_a_value_in_an_equation_is_spaced_or_slanted_as_maths(word):
    maths = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
    body = word(r"$R = \qty{4.7}{kohm}, \ang{30;15;}$", "-M", "lang=de")
    plain = ["".join(run.itertext()) for run in body.iter(f"{maths}r") if run.find(f".//{maths}nor") is not None]
    assert plain == ["4,7", "k", "Ω", "°", "′"]


@both_versions
def test_a_figures_caption_is_reported_once(pandoc):
    done = pandoc("a.md", files={"a.md": "![Of 10kg and {qty}`3 Kg`](a.png)\n"})
    assert (done.stderr.count("lacks a space"), done.stderr.count("wrong case")) == (1, 1)


def test_a_column_has_room_for_its_longest_word(word):
    body = word("```{unit-index}\n```\n\n{qty}`5 kWh`, {qty}`5 V`", "-M", "qtymark-locale=pl")
    widths = [int(column.get(f"{W}w")) for column in body.iter(f"{W}gridCol")]
    assert widths[1] / widths[0] > len("kilowatogodzina") / len("Oznaczenie  ")


@both_versions
def test_the_english_demo_standard_is_clean_under_iso(pandoc, run):
    pages = sorted(map(str, (Path(__file__).parent.parent / "demo_docs/pages/en").glob("*.md")))
    done = pandoc(*pages, "-M", "lang=en", "--fail-if-warnings", "-o", "standard.docx")
    assert (len(pages), done.returncode, done.stderr) == (4, 0, "")
    assert run("qtymark", "check", "--edition=iso", "standard.docx").returncode == 0
    # Under the SI its decimal commas are faults, so its values have been read.
    assert "number-format" in run("qtymark", "check", "--edition=si", "standard.docx").stdout


def test_a_decimal_comma_in_a_formula_gets_no_space(pandoc):
    assert "12,5" in visible(pandoc("-M", "lang=de", text=r"$F = \qty{12.5}{kN}$").stdout)


def test_a_unit_that_the_preamble_declares(pandoc):
    source = "---\nheader-includes: |\n  \\DeclareSIUnit\\year{a}\n---\n$\\qty{2}{\\year}$"
    assert r"2\,\mathrm{a}" in pandoc("--to=markdown", text=source).stdout


def test_a_documents_own_macro_is_left_alone(pandoc):
    source = "---\nheader-includes: |\n  \\newcommand{\\unit}[1]{#1}\n---\n$\\unit{Kg}$"
    done = pandoc("--from=markdown-latex_macros", "--to=latex", text=source)
    assert (done.stdout.strip(), done.stderr) == (r"\(\unit{Kg}\)", "")


FAULTS = """\
# Mass

It weighs 10kg, or {qty}`3 Kg`, and not `10kg`.
It weighs 10kg. <!-- qtymark: disable-line -->

It covers 14 m^2^ and weighs **10**kg, as $\\qty{2}{Kg}$ says.

```{qty-table}
m/kg
1.5
1.5.2
2.5
```
"""


@both_versions
def test_warnings_are_the_commands_at_the_same_places(pandoc, run):
    files = {"a.md": FAULTS, "b.md": "Text.\n\nIt weighs 10kg.\n"}
    done = pandoc("a.md", "b.md", files=files)
    expected = json.loads(run("qtymark", "check", "a.md", "b.md", "--format=json").stdout)
    assert len(expected) == 6
    places = [f"[WARNING] {finding['path']}:{finding['line']}:{finding['column']}" for finding in expected]
    assert [line.partition(": ")[0] for line in done.stderr.splitlines()] == places
    assert (done.returncode, "3 Kg" in visible(done.stdout)) == (0, True)
    assert pandoc("a.md", "--fail-if-warnings").returncode != 0


def test_literals_are_neither_reported_nor_typeset(pandoc):
    text = "| Default | Typical |\n|---|---|\n| 70mV | 60mV |\n\nWrite `30s`. It waits 100ms.\n"
    done = pandoc("a.md", "-M", "qtymark-autoformat=true", files={"a.md": text})
    assert [line.partition(": ")[0] for line in done.stderr.splitlines()] == ["[WARNING] a.md:3:10"]
    assert all(value in spaced(visible(done.stdout)) for value in ("70mV", "60 mV", "100ms"))


def test_with_no_source_a_warning_names_its_heading(pandoc):
    (warning,) = pandoc(text="# At *{qty}`5 m`*\n\nIt weighs 10kg.").stderr.splitlines()
    assert spaced(warning).startswith('[WARNING] under "At 5 m": ')


def test_the_source_can_be_named(pandoc):
    text = "Text.\n\nIt weighs 10kg.\n"
    done = pandoc("-M", "qtymark-source=book/a.qmd", text=text, files={"book/a.qmd": text})
    assert warnings_in(done.stderr) == [("a.qmd", 3, "missing-space")]


def test_a_quarto_document_in_a_folder_of_its_project(pandoc):
    quarto = {"QUARTO_DOCUMENT_PATH": "chapters", "QUARTO_DOCUMENT_FILE": "a.qmd"}
    done = pandoc(text="It weighs 10kg.", files={"a.qmd": "It weighs 10kg."}, env=quarto)
    assert warnings_in(done.stderr) == [("a.qmd", 1, "missing-space")]


def test_the_baseline_holds(pandoc, run):
    run("qtymark", "check", "--write-baseline", "a.md", files={"a.md": "It weighs 10kg.\n"})
    done = pandoc("a.md", files={"a.md": "It weighs 10kg.\n\nIt weighs 20kg.\n"})
    assert warnings_in(done.stderr) == [("a.md", 3, "missing-space")]


@pytest.mark.parametrize(
    ("head", "arguments", "expected"),
    [
        ("", [], "1.5 m/s, 1,5 m"),
        ("lang: pl-PL", [], "1,5 m/s, 1,5 m"),
        ("", ["-M", "lang=pl"], "1,5 m/s, 1,5 m"),
        ("lang: pl\nqtymark:\n  locale: en\n  places: 2", [], "1.50 m/s, 1,50 m"),
        ("", ["-M", "qtymark-places=0"], "2 m/s, 2 m"),
    ],
)
def test_the_nearest_option_wins(pandoc, head, arguments, expected):
    source = f"---\ntitle: T\n{head}\n---\n{{qty}}`1.5 m s^-1`, [{{qty}}`1.5 m`]{{lang=de}}"
    done = pandoc("a.md", "--to=plain", *arguments, files={"a.md": source, "qtymark.toml": 'locale="en"\nper="slash"'})
    assert spaced(done.stdout.strip()) == expected


def test_a_definition_in_the_metadata_is_not_read_as_markup(pandoc):
    source = "---\nqtymark:\n  units:\n    vat: {definition: 10^3m^3}\n---\n{qty}`2 vat [convert=m^3]`"
    assert spaced(pandoc("--to=plain", text=source).stdout.strip()) == "2000 m³"


def test_a_wrong_option_stops_the_conversion(pandoc):
    done = pandoc("-M", "qtymark-per=over", text="Text.")
    assert done.returncode != 0
    assert 'option "per" cannot be' in done.stderr and "Traceback" not in done.stderr


def test_autoformat(word):
    body = word("---\nqtymark: {autoformat: true}\n---\n(5 m^2^,12345 kg) *or 3 kPa* but `4 kg` and **6** kg.")
    assert text_of(body).replace("\u202f", "_").replace("\u00a0", "~").endswith("or 3~kPa but 4 kg and 6 kg.")
    assert text_of(body).startswith("(5\u00a0m2,")
    assert "".join(runs_with(body, "i")) == "or "


@pytest.mark.parametrize("target", ["html", "latex"])
def test_html_and_latex_are_those_of_the_other_hosts(pandoc, target):
    assert qtymark.render("4.7 kohm", to=target) in pandoc("--to", target, text="{qty}`4.7 kohm`").stdout


@pytest.mark.parametrize("version", ["system"])
def test_a_pdf_has_the_signs_of_its_titles(pandoc, tmp_path):
    need("pdflatex")
    done = pandoc("--toc", "-o", "a.pdf", text="---\ntitle: Of {qty}`5 kohm`\n---\n# At {qty}`>= 5 um`\n\nText.")
    assert (done.returncode, done.stderr) == (0, "")
    text = subprocess.run([need("pdftotext"), tmp_path / "a.pdf", "-"], capture_output=True, text=True).stdout
    assert "5 kΩ" in unicodedata.normalize("NFKC", text) and "≥ 5 μm" in unicodedata.normalize("NFKC", text)


def test_a_title_keeps_its_value_where_pandoc_copies_it(pandoc):
    page = pandoc("--standalone", text="---\ntitle: At {qty}`5 kPa`\n---\n![Of {qty}`2 m`](a.png)").stdout
    assert "<title>At 5 kPa</title>" in spaced(page)
    assert "{qty}" not in page


def test_an_unreadable_role_stays_text(word, pandoc):
    done = pandoc(text="# {qty}`<b>5 & \x1b`")
    assert "&lt;b&gt;5 &amp;" in done.stdout
    assert "[qtymark.syntax]" in done.stderr and "\x1b" not in done.stderr


@pytest.mark.parametrize("text", ["", "# Markdown", "[]"])
def test_run_by_hand_it_says_how_to_run_it(text):
    done = subprocess.run([sys.executable, "-m", "qtymark.pandoc", "docx"], input=text, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert "--filter qtymark-pandoc" in done.stderr
