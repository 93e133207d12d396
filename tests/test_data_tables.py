import re

import pytest
from helpers import rules, spaced, write_files

from qtymark.documents.options import profile_for
from qtymark.documents.tables.directives import Call, Folders, run_directive
from qtymark.typeset.writers.tables import table_csv, table_html
from qtymark.typeset.writers.text import write_text

CLEAN = "Próbka;p/kPa\nżółta;1,5\nśnieżna;12,25\n"
PRINTED = [["Próbka", "p/kPa"], ["żółta", "1.5"], ["śnieżna", "12.25"]]


def outcome(body="", folders=None, **options):
    return run_directive(Call("qty-table", "", options, body), profile_for({}), folders or Folders())


def grid(result):
    (table,) = result.tables
    return [[spaced(write_text(cell.content)) for cell in row] for row in (*table.head, *table.body)]


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.encode("cp1250"),
        ("sep=;\n" + CLEAN).encode(),
        ("Wyniki;\n;\n" + CLEAN.replace("\n", "\n\n") + ";\n").encode(),
        CLEAN.replace("\n", ";;\n").encode(),
        'Próbka,p/kPa\nżółta,"1,5"\nśnieżna,"12,25"'.encode(),
        "| Próbka | p [kPa] |\n|---|---|\n| żółta | 1.5 |\n| śnieżna | 12.25 |".encode(),
    ],
)
def test_csv_as_spreadsheets_save_it(tmp_path, data):
    write_files(tmp_path, {"a.csv": data})
    result = outcome(folders=Folders(str(tmp_path), str(tmp_path)), file="a.csv")
    assert (grid(result), result.findings) == (PRINTED, [])
    assert write_text(result.tables[0].caption) == ("Wyniki" if b"Wyniki" in data else "")


def test_headings_formats_and_text():
    body = "Year;v/m/s;T_0/degC [places=1];p/psi;yes/no;N/A\n2024;12345;20;30.0;2a;\n2025;n/a;-5.25;;1-2;2024-01-05"
    assert grid(outcome(body, format=";;;convert=kPa", locale="pl")) == [
        ["Year", "v/(m/s)", "T₀/°C", "p/kPa", "yes/no", "N/A"],
        ["2024", "12 345", "20,0", "207", "2a", ""],
        ["2025", "n/a", "−5,3", "", "1-2", "2024-01-05"],
    ]
    assert re.search("<i[^>]*>p</i>/kPa", table_html(outcome("p/kPa\n1").tables[0]))


def test_one_column_with_decimal_commas():
    assert grid(outcome("p/kPa\n1,5\n2,25")) == [["p/kPa"], ["1.5"], ["2.25"]]


def test_a_marker_that_may_group_thousands_is_never_guessed():
    doubtful = outcome("a;b\n1,500;2")
    assert (grid(doubtful)[1][0], rules(doubtful.findings)) == ("1,500", ["ambiguous-number"])
    assert rules(outcome("a;b\n1.500;2,5").findings) == ["ambiguous-number"]
    assert grid(outcome("a;b\n1,500;2,5"))[1] == ["1.500", "2.5"]
    assert grid(outcome("a;b\n1,500;2", decimal="point"))[1][0] == "1500"
    assert grid(outcome("a;b\n1,500;2", decimal="comma"))[1][0] == "1.500"


@pytest.mark.parametrize(
    ("body", "options", "cause"),
    [
        ("", {}, "no rows"),
        ("a,b\n1,5,2,5", {}, "line 2 of the data has 4 cells"),
        ("a;b\n" + "1;2\n" * 50_001, {}, "more than 100000 cells"),
        ("a;b\n1;2", {"colour": "red"}, "the options are caption"),
        ("a;b\n1;2", {"format": "places=x"}, "column 1"),
        ("", {"file": "../secret.csv"}, "outside the project"),
        ("", {"file": "link.csv"}, "outside the project"),
        ("", {"file": "missing.csv"}, "missing.csv: No such file"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_name_their_cause(tmp_path, body, options, cause):
    write_files(tmp_path, {"secret.csv": "a\n1", "project/x": ""})
    (tmp_path / "project/link.csv").symlink_to("../secret.csv")
    result = outcome(body, Folders(str(tmp_path / "project"), str(tmp_path / "project")), **options)
    assert result.tables is None
    assert cause in result.findings[0].message


def test_text_stays_text():
    (table,) = outcome("a;b\n=1+cmd;<script>").tables
    assert table_csv(table).splitlines()[1] == "'=1+cmd,<script>"
    assert "&lt;script&gt;" in table_html(table)


def test_no_cell_keeps_its_old_unit_in_silence():
    result = outcome("id;p/psi [convert=kPa];q/(10^3 Pa)\n007;10.0..20.0;1\n008;5.00 bar;2\n009;5 or so;3")
    assert grid(result) == [
        ["id", "p/kPa", "q/(10³ Pa)"],
        ["007", "68.9 to 138", "1"],
        ["008", "500", "2"],
        ["009", "5 or so", "3"],
    ]
    assert {finding.line for finding in result.findings} == {5}
