import re

import pytest
from helpers import rules, spaced, write_files

from qtymark.documents.options import profile_for
from qtymark.documents.tables.directives import Call, Folders, run_directive
from qtymark.typeset.markup import host_source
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
        CLEAN.replace("\n", "\r").encode(),
        ('# Exported: 2024-01-05, 12:00\n# "Meter; 5\n\n' + CLEAN).encode(),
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


def column(heading, *cells, **options):
    """The printed cells of one column, and the cells that were reported."""
    result = outcome("\n".join(f"x;{cell}" for cell in (heading, *cells)), **options)
    return [row[1] for row in grid(result)[1:]], [finding.text for finding in result.findings]


@pytest.mark.parametrize(
    ("heading", "typed", "printed"),
    [
        ("D/mm", "114.3 +- 1 %", "114,3 ± 1 %"),
        ("D", "114.3 +- 1 %", "114,3 ± 1 %"),
        ("w/%", "12 +- 1 %", "12 ± 1 %"),
        ("D/mm [places=0]", "114.3 +- 1.5 %", "114 ± 1,5 %"),
        ("D/mm [convert=m]", "114.3 +- 1 %", "0,1143 ± 1 %"),
        ("D/mm", ">= 1.6", "≥ 1,6"),
        ("D/mm", "2.6 +0.3 0", "2,6 +0,3/0"),
        ("D/mm", "10-20", "10 do 20"),
        ("D/mm", "5.5 mm", "5,5 mm"),
        ("D/mm", "5.5 (typ.)", "5,5 (typ.)"),
        ("D/mm", "(2.5)", "(2,5)"),
        ("D/mm [convert=cm]", "(25)*", "(2,5)*"),
        ("D/mm", "114.3 mm +- 1 %", "114,3 mm ± 1 %"),
        ("D/mm", "5.5 max", "5,5 max"),
        ("D/mm [convert=cm]", "max. 25", "max. 2,5"),
        ("D/mm", "**5.5**", "**5,5**"),
        ("D/mm", "\u20115.5", "−5,5"),
        ("r", "0.116*", "0,116*"),
        ("r", "-12345.25**", "−12 345,25**"),
        ("r", "1.5†", "1,5†"),
        ("r", "1.5 [#note]_", "1,5 [#note]_"),
        ("r", "1.5e3 +- 0.2e3", "(1,5 ± 0,2) × 10³"),
        ("p/kPa [convert=Pa, notation=prefix]", "1500", "1,5 MPa"),
    ],
)
def test_limits_tolerances_and_marks(heading, typed, printed):
    assert column(heading, typed, "2.25", locale="pl")[0][0] == printed
    assert column(heading, typed, "2.25", locale="pl")[1] == []


@pytest.mark.parametrize("heading", ["D/mm", "ratio", "Size (mm)"])
@pytest.mark.parametrize("cell", ["1O.5", "1.5.2", "O.5", "l2.5", "12,5.1,2", "#DIV/0!"])
def test_a_mistyped_number_is_reported_and_kept(heading, cell):
    assert column(heading, "10.5", cell) == (["10.5", cell], [cell])


@pytest.mark.parametrize("cell", ["5 cm", "5 +- 1 cm", "5 kg", "5 (cm)", "1..2 m"])
@pytest.mark.parametrize("heading", ["D/mm", "D [mm]", "Size (mm)", "Size, mm", "Size in mm", "D/(10^-3 m)"])
def test_another_unit_than_the_columns_is_reported(heading, cell):
    assert column(heading, "10.5", cell) == (["10.5", cell], [cell])


@pytest.mark.parametrize(
    "cells",
    [
        ["1", "2", "2a", "n/a", "—", "007", "1-2", "3/4", "14, 16"],
        ["1.2.1", "1.2.2", "2.0.0", "1.2.3", "main"],
        ["2024-01-05", "05.01.2024", "12:30"],
        ["192.168.0.1", "10.0.0.1"],
        ["Oil", "lol", "I", "3 of 5"],
        ["5 M3", "4 C2", "2 metres", "05.01"],
    ],
)
def test_labels_are_not_mistyped_numbers(cells):
    assert column("Label", *cells) == (cells, [])


def test_the_format_text_and_a_role_say_what_is_meant():
    assert column("Clause", "1.1", "1.2.1", format=";text", locale="pl") == (["1.1", "1.2.1"], [])
    assert column("D/mm", "1", ":qty:`5.5 cm`", locale="pl") == (["1", "5,5 cm"], [])


def test_a_conversion_takes_only_the_columns_that_it_fits():
    assert grid(outcome("p/bar;T/degC;Load (bar)\n1;20;2", convert="kPa")) == [
        ["p/kPa", "T/°C", "Load (kPa)"],
        ["100", "20", "200"],
    ]
    refused = outcome("p;T/degC\n1;20", format="convert=kPa;convert=kPa")
    assert (grid(refused), len(refused.findings)) == ([["p", "T/°C"], ["1", "20"]], 2)


@pytest.mark.parametrize("cell", ["nearly 5", "１２．５", "up to 3", "3/4 or so"])
def test_words_with_a_number_do_not_escape_a_conversion(cell):
    assert column("p/bar [convert=kPa]", "1", "n/a", cell) == (["100", "n/a", cell], [cell])


def test_an_edition_with_a_decimal_comma_in_english():
    assert grid(outcome("a,b\n1.500,2.25", edition="iso"))[1] == ["1,500", "2,25"]


@pytest.mark.parametrize(
    ("body", "rows"),
    [
        ('name,note\nx,"a; b"\ny,"c; d"', [["name", "note"], ["x", "a; b"], ["y", "c; d"]]),
        ("name,note\nx,a; b\ny,c; d", [["name", "note"], ["x", "a; b"], ["y", "c; d"]]),
        ('name,note\nx,"a\n""b"""\ny,5" pipe', [["name", "note"], ["x", 'a "b"'], ["y", '5" pipe']]),
        ('a,b\n"Big" pipe,"x"', [["a", "b"], ['"Big" pipe', "x"]]),
        ("t   U\n 1   2.5\n10   3", [["t", "U"], ["1", "2.5"], ["10", "3"]]),
        ("Net mass\n1 200\n350 400", [["Net mass"], ["1200"], ["350 400"]]),
        ("#;Name\n1;a", [["#", "Name"], ["1", "a"]]),
        ("# of parts,Name\n3,a", [["# of parts", "Name"], ["3", "a"]]),
        ("#1;a\n#2;b", [["#1", "a"], ["#2", "b"]]),
    ],
)
def test_quotes_and_hashes(body, rows):
    assert grid(outcome(body)) == rows


@pytest.mark.parametrize("rows", ['1,"x\n2,y\n3,z', '1,"x\n2,"y"\n3,z', '1,"x'])
def test_an_unclosed_quote_is_reported_on_its_line(tmp_path, rows):
    write_files(tmp_path, {"a.csv": f"a,b\n0,w\n{rows}"})
    (finding,) = outcome(folders=Folders(str(tmp_path), str(tmp_path)), file="a.csv").findings
    assert (finding.path, finding.line) == (str(tmp_path / "a.csv"), 3)
    assert "quote" in finding.message


def headings(result):
    cells = [[cell for cell in row if cell] for row in result.tables[0].head]
    return [[(spaced(write_text(cell.content)), cell.rows, cell.columns) for cell in row] for row in cells]


def test_headers_of_several_rows():
    result = outcome("Sample;p/kPa;;T\n;min;max;\nA;1;2 bar;3")
    assert headings(result) == [[("Sample", 2, 1), ("p/kPa", 1, 2), ("T", 2, 1)], [("min", 1, 1), ("max", 1, 1)]]
    assert [finding.text for finding in result.findings] == ["2 bar"]
    result = outcome("t,U,T\n[s],[mV],[degC]\n1,2.5,20", format=";convert=V")
    assert grid(result) == [["t", "U", "T"], ["[s]", "[V]", "[°C]"], ["1", "0.0025", "20"]]


@pytest.mark.parametrize(
    "body", ["Sample;a;b\nx;n/a;n/a\ny;1;2", "p/kPa\noverload\n12", "Part;m;n\nbolt;low;high\nnut;1;2", "a;b\n-;-\n1;2"]
)
def test_a_first_row_with_no_numbers_is_still_data(body):
    assert len(headings(outcome(body))) == 1
    assert len(headings(outcome(body, **{"header-rows": "2"}))) == 2


def test_symbols_over_units_are_not_a_row_of_units():
    assert outcome("Diameter;Wall\nD/mm;t/mm\n1;2").units == [("metre", "m", "mm")] * 2
    assert [symbol for _, _, symbol in outcome("Speed\nm/s\n1").units] == ["m", "s"]


def test_the_settings_of_an_instrument_go_under_the_table():
    (table,) = outcome("Run 7\nModel,DSO-1\n\nt,a,b,c\n1,2,3,4").tables
    assert (write_text(table.caption), list(map(write_text, table.notes))) == ("Run 7", ["Model: DSO-1"])


def test_only_paired_formatting_tags_reach_the_host():
    (table,) = outcome("a;b;c;d\nH<sub>2</sub>O<br>;<b>;<img src=x>;``:qty:`5 Kg` <i>``").tables
    sources = [host_source(cell.content[0]) for cell in table.body[0]]
    assert [source.count("<") for source in sources] == [3, 0, 0, 1]


def test_a_role_in_a_cell_is_reported_on_its_line():
    assert [(f.line, f.rule) for f in outcome("a;b\nx;y\nz;**:qty:`5 Kg`**").findings] == [(4, "symbol-case")]


def test_a_difference_of_temperatures_converts_as_an_interval():
    result = outcome("T/degC;ΔT/degC;Rise/degC;Drop point T/degC\n5.0;5.0;5.0;5.0", convert="degF")
    assert grid(result) == [["T/°F", "ΔT/°F", "Rise/°C", "Drop point T/°F"], ["41.0", "9.0", "5.0", "41.0"]]
    assert ["column 3 may hold" in finding.message for finding in result.findings] == [True]
    assert outcome("Drop/bar\n1", convert="kPa").findings == []


def test_a_familiar_unit_in_a_heading_is_not_a_symbol_over_a_unit():
    result = outcome("Speed m/s;km/h;Stress N/mm2;t/s;W/mm\n10.0;36.0;1;2;3", convert="m/min")
    assert grid(result)[0] == ["Speed m/min", "m/min", "Stress N/mm²", "t/s", "W/mm"]
    assert grid(result)[1][:2] == ["600", "600"]
    assert re.findall("<i[^>]*>(.)</i>", table_html(result.tables[0])) == ["t", "W"]


def test_marks_and_limits_in_headings_are_no_units():
    result = outcome("Note [1];Voltage (min);Voltage (max)\n1;3.0 V;3.6 V")
    assert (grid(result)[0][0], result.findings) == ("Note [1]", [])


def test_a_header_of_numbers_and_a_column_of_years():
    assert len(headings(outcome(";10;20\nA;1.5;2\nB;1;2"))) == 1
    assert column("Year", "1999", "n/a", "2024*", locale="pl") == (["1999", "n/a", "2024*"], [])


def test_settings_that_a_blank_line_sets_off():
    (table,) = outcome("Model,DSO-1\nProbe,x10\n\nt,a,b\n1,2,3").tables
    assert (list(map(write_text, table.notes)), len(table.body)) == (["Model: DSO-1", "Probe: x10"], 1)


def test_text_after_a_closing_quote_is_never_dropped():
    assert "closing quote" in outcome('a,b\n"x,y" z,1').findings[0].message


def test_words_and_units_in_cells_are_checked_as_in_the_hosts_tables():
    body = "Mass;Pressure (KPa);Note\n2 Kg;1;weighs 10kg\n3 lb;2;run `sleep 10ms`"
    found = [(finding.line, finding.rule) for finding in outcome(body, edition="pl-2020").findings]
    assert found == [(2, "symbol-case"), (3, "symbol-case"), (3, "missing-space"), (4, "not-legal")]
    assert rules(outcome(body, format="text;;text").findings) == ["symbol-case"]
    assert [symbol for _, _, symbol in outcome("Mass\n2 kg").units] == ["kg"]
