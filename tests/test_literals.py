"""Names and programs' values that only a column's heading or the page's code shows to be such."""

import pytest

import qtymark

HEADINGS = [("Setting", "Default", "Typical")]
BODY = [("rest", "-70.6mV", "-65mV"), ("gain", "5 KPa", "8pF")]
LISTED = "   * - {}\n     - {}\n     - {}"
BORDER, RULE = "+----------" * 3 + "+", "======== " * 3
GRID_ROW = "| {:9}| {:9}| {:9}|\n"


def table(heading_row, body_row, opening="", closing=""):
    rows = [*(heading_row.format(*row) for row in HEADINGS), *(body_row.format(*row) for row in BODY)]
    return "\n".join([opening, *rows, closing, ""])


TABLES = {
    "pipes": ("markdown", table("| {} | **{}** | {} |\n|---|---|---|", "| {} | {} | {} |")),
    "myst-list": ("markdown", table(LISTED, LISTED, "```{list-table}\n:header-rows: 1\n", "```")),
    "myst-csv": ("markdown", table(":header: {},{},{}\n", "{},{},{}", "```{csv-table}", "```")),
    "raw-html": ("markdown", table("<tr><th>{}<th><b>{}</b><th>{}", "<tr><td>{}<td>{}<td>{}", "<table>", "</table>")),
    "list": ("rst", table(LISTED, LISTED, ".. list-table::\n   :header-rows: 1\n")),
    "csv": ("rst", table("   {}, {}, {}", '   "{}", "{}", "{}"', ".. csv-table::\n   :header-rows: 1\n")),
    "csv-header": ("rst", table("   :header: {}, {}, {}\n", "   {}, {}, {}", ".. csv-table::")),
    "grid": ("rst", table(GRID_ROW + BORDER.replace("-", "="), GRID_ROW + BORDER, BORDER)),
    "simple": ("rst", table("{:9}{:9}{}\n" + RULE, "{:9}{:9}{}", RULE, RULE)),
}


def found(text, syntax="markdown", **options):
    return list(dict.fromkeys(finding.text for finding in qtymark.check(text, syntax, **options)))


def cell(heading, text):
    return f"| Item | {heading} |\n|---|---|\n| one | {text} |\n"


@pytest.mark.parametrize("kind", TABLES)
def test_a_default_is_left_as_it_is_typed_in_every_kind_of_table(kind):
    syntax, text = TABLES[kind]
    assert found(text, syntax) == ["-65mV", "5 KPa", "8pF"]
    assert "-70.6mV" in qtymark.fix(text, syntax)
    assert "-70.6mV" in found(text.replace("Default", "Resting"), syntax)


@pytest.mark.parametrize("kind", TABLES)
def test_a_heading_ends_with_its_table(kind):
    syntax, text = TABLES[kind]
    headless = {
        "markdown": "<table><tr><td>a</td><td>20mV</td></tr></table>",
        "rst": ".. list-table::\n\n   * - a\n     - 20mV",
    }
    assert found(f"{text}\nThen 10mV.\n\n{headless[syntax]}\n", syntax)[-2:] == ["10mV", "20mV"]


@pytest.mark.parametrize(
    ("heading", "text", "reported"),
    [
        ("Name", "Trihal 800kVA 20kV", []),
        ("Wartość domyślna", "100ms", []),
        ("Type", "32A", []),
        ("Type", "16mm film", ["16mm"]),
        ("Current", "32A", ["32A"]),
        ("Default length", "20mm", ["20mm"]),
        ("Default", "25°C", ["25°C"]),
        ("Default", "{qty}`10KPa`", ["10KPa"]),
        ("Default", r"$10\mathrm{KPa}$", [r"10\mathrm{KPa}"]),
    ],
)
def test_what_a_heading_declares(heading, text, reported):
    assert found(cell(heading, text)) == reported


SPANNING = {
    "html": '<table><tr><th colspan="2">Rest</th><th>Default</th></tr><tr><td>a</td><td>20mV</td></tr></table>',
    "rst": """\
+-----------+---------+
| Rest      | Default |
+====+======+=========+
| a  | 20mV | b       |
+----+------+---------+
""",
}


@pytest.mark.parametrize("syntax", SPANNING)
def test_no_heading_is_guessed_beside_a_cell_that_spans_others(syntax):
    assert found(SPANNING[syntax], syntax) == ["20mV"]


SENTENCE = "It waits 100ms, then 2 sec, on a 12m long cable of 5kg.\n\n"


@pytest.mark.parametrize(
    "code",
    [
        "Write `30s`.",
        "```\nrun --timeout 2.5s\n```",
        "```\nrun --timeout=2h --quiet\n```",
        "```yaml\nscrape:\n  interval: 15s\n```",
        "```python\nresample('10min')\n```",
        "```\ncheck_interval = 5s\n```",
    ],
)
def test_a_duration_may_be_the_notation_of_the_page_s_code(code):
    assert found(SENTENCE + code) == ["2 sec", "12m", "5kg"]


def test_an_m_is_minutes_only_if_the_code_has_those():
    assert found(SENTENCE + "Write `5m`.") == ["2 sec", "5kg"]
    assert found("Write `5m`. It is 0.2m wide.") == ["0.2m"]


@pytest.mark.parametrize(
    "other",
    [
        "Write {qty}`30s`.",
        "Write `30 s` or `5kg`.",
        "```c\nwait(30); // 30s\n```",
        '```{csv-table}\n"a", "30s"\n```',
    ],
)
def test_other_text_shows_no_notation(other):
    assert found(SENTENCE + other)[0] == "100ms"


def test_front_matter_shows_no_notation():
    assert found("---\nprep_time: 30min\n---\n\nBake for 20min.") == ["20min"]


def test_a_docstring_sees_the_code_of_its_module():
    module = 'def mean(data):\n    """Averages over 15min."""\n    return data.resample({})\n'
    assert found(module.format("'15min'"), "python") == []
    assert found(module.format("900"), "python") == ["15min"]


def test_a_hexadecimal_number_shows_what_the_others_are():
    text = "Send the command 5Ah.\n\nThe timer is at 10000h, and takes 5V.\n\n"
    assert found(text + "The mask is 3Fh.") == found(text + "The mask is 0010h.") == ["5V"]
    assert found(text + "It starts at 08h.") == ["5Ah", "10000h", "5V"]


@pytest.mark.parametrize(
    ("text", "is_safe"), [("Call INT 1Ah first.", False), ("The battery has 1Ah.", True), ("It holds 20Ah.", True)]
)
def test_what_may_be_a_byte_is_fixed_only_with_a_sign_of_a_battery(text, is_safe):
    assert [finding.safe for finding in qtymark.check(text, "markdown")] == [is_safe]
