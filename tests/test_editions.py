"""The data of the built-in editions, checked by arithmetic and against the acts' structure."""

import csv
import io
import re
from fractions import Fraction

import pytest
from helpers import spaced, visible

import qtymark
from qtymark.documents.options import profile_for
from qtymark.documents.roles import prepare_role
from qtymark.documents.tables.edition_tables import table_ids
from qtymark.units.calc.scales import scales_of
from qtymark.units.calc.verify import readings
from qtymark.units.editions.edition import NOTE_MARK, words_of
from qtymark.units.editions.loader import BUILT_IN, built_in_data, load_edition
from qtymark.units.editions.schema import check_shape

QUANTITY = re.compile("`([^`]+)`")
TABLES = [(name, table_id) for name in BUILT_IN for table_id in built_in_data(name)["tables"]]


def options(name, table_id):
    return {"edition": name, "locale": load_edition(name).tables[table_id]["language"]}


def sizes(source, settings):
    """The exact size and dimension of each side."""
    profile = profile_for(settings)
    scales = scales_of(profile.lexicon)
    terms = prepare_role(source, "qty", profile).statement.terms
    found = [readings(term, scales)[0][0].scale for term in terms if readings(term, scales)]
    return [scale[:2] for scale in found or [scales.of_unit(terms[0])]]


@pytest.mark.parametrize("name", BUILT_IN)
def test_built_in_files_have_the_shape_of_any_edition_file(name):
    assert check_shape(built_in_data(name), name) is None


@pytest.mark.parametrize(("name", "table_id"), TABLES)
def test_every_printed_quantity_passes_the_verifier_and_every_equation_is_exact(name, table_id):
    table, settings = load_edition(name).tables[table_id], options(name, table_id)
    texts = [
        text for row in table["rows"] + table.get("notes", []) for text in row.values() if isinstance(text, str | dict)
    ]
    for source in {source for text in texts for source in QUANTITY.findall(" ".join(words_of(text)))}:
        assert qtymark.validate(source, **settings) == []
        # The act counts a revolution as 2π rad, which the verifier above has judged.
        if " = " in source and "obrót" not in source:
            assert len(set(sizes(source, settings))) == 1, source


@pytest.mark.parametrize(
    ("name", "table_id"), [t for t in TABLES if "base" in load_edition(t[0]).tables[t[1]]["rows"][0]]
)
def test_each_unit_equals_its_expression_in_base_units(name, table_id):
    settings = options(name, table_id)
    for row in load_edition(name).tables[table_id]["rows"]:
        for expression in QUANTITY.findall(row.get("base", "")):
            assert sizes(expression, settings) == sizes(row["symbol"], settings), row["symbol"]


@pytest.mark.parametrize("name", BUILT_IN)
def test_each_prefix_equals_its_expansion(name):
    table_id, table = next(item for item in load_edition(name).tables.items() if "prefix" in item[1]["rows"][0])
    assert len(table["rows"]) == (20 if name.startswith("pl") else 24)
    for row in table["rows"]:
        ((metres, _),) = sizes(f"1 {row['prefix']}m", {"edition": name})
        assert {size for size, _ in sizes(row["factor"].strip("`"), options(name, table_id))} == {Fraction(metres)}


@pytest.mark.parametrize(
    ("name", "table_id", "rows", "last"),
    [
        ("pl-2020", "annex-1", 22, "22"),
        ("pl-2020", "annex-2.1", 8, "2"),
        ("pl-2020", "annex-2.3", 15, "13"),
        ("pl-2006", "annex-2.3", 15, "12"),
        ("pl-1994", "annex-1.3", 19, "19."),
        ("pl-1994", "annex-1.4", 75, "75."),
        ("pl-1994", "annex-3", 53, "53."),
    ],
)
def test_row_counts(name, table_id, rows, last):
    printed = csv.reader(io.StringIO(qtymark.table(table_id, to="csv", edition=name, locale="pl")))
    numbers = [row[0] for row in printed if re.fullmatch(r"\d+\.?", row[0])]
    assert (len(numbers), numbers[-1]) == (rows, last)


@pytest.mark.parametrize("name", BUILT_IN)
@pytest.mark.parametrize("locale", ["pl", "en"])
@pytest.mark.parametrize("to", ["text", "markdown", "html", "latex", "csv"])
def test_every_table_prints_with_its_source_and_no_leftover_markup(name, locale, to):
    for table_id in table_ids(profile_for({"edition": name})):
        printed = qtymark.table(table_id, to=to, edition=name, locale=locale)
        assert ("Źródło: " if locale == "pl" else "Source: ") in printed
        assert "`" not in printed
        assert to == "latex" or "^{" not in printed


def test_an_annex_has_the_structure_of_the_act():
    html = qtymark.table("annex-2.3", locale="pl")
    assert "Załącznik nr 2, tablica 3. Jednostki stosowane wyłącznie w specjalnych dziedzinach" in html
    heading = [re.findall(r"<th[^>]*>(.*?)</th>", row) for row in html.split("<tr>")[1:4]]
    assert heading == [
        ["Lp.", "Wielkość", "Jednostka"],
        ["nazwa", "oznaczenie", "definicja w jednostkach SI"],
        list("12345"),
    ]
    assert html.count('<td rowspan="2"') == 4
    assert html.count('class="qty-note"') == 5
    assert "własnymi słowami" in html
    assert "Unofficial translation" in qtymark.table("annex-2.3")
    assert "własnymi słowami" not in qtymark.table("annex-2.4", locale="pl")


def test_a_selection_keeps_merged_cells_and_only_its_own_notes():
    text = spaced(visible(qtymark.table("annex-2", units="h, R", columns=["quantity", 4], locale="pl")))
    assert "czash" in text
    assert "hektar" not in text
    assert "tablica 2" not in text


def test_a_project_option_never_rewrites_an_annex():
    assert qtymark.table("annex-2", places=1, per="power", convert="m") == qtymark.table("annex-2")


@pytest.mark.parametrize(
    ("arguments", "listed"),
    [
        ({"id": "annex-9"}, "annex-2.4, annex-3"),
        ({"id": "base", "columns": "x"}, "name, symbol"),
        ({"id": "base", "columns": "²"}, "name, symbol"),
        ({"id": "base", "units": "x"}, "s, m, kg"),
    ],
)
def test_a_wrong_id_lists_the_valid_ones(arguments, listed):
    with pytest.raises(qtymark.QtymarkError, match=listed):
        qtymark.table(**arguments)


def test_the_conflict_over_the_roentgen_is_recorded():
    assert re.search("2004.*19.*2003", qtymark.table("annex-2.3", edition="pl-2006"))


@pytest.mark.parametrize(
    ("symbol", "name"),
    [("cd", "candela"), ("min", "minute"), ("Pa", "pascal"), ("ha", "hectare"), ("dam", "decametre")],
)
def test_a_whole_symbol_wins(symbol, name):
    assert qtymark.spell(symbol) == name


def printed_rows(table_id, **settings):
    rows = csv.reader(io.StringIO(qtymark.table(table_id, to="csv", **settings)))
    return [[spaced(cell) for cell in row] for row in rows if row]


@pytest.mark.parametrize(("name", "table_id"), TABLES)
def test_marks_and_notes_answer_to_each_other_in_both_languages(name, table_id):
    table = load_edition(name).tables[table_id]
    cells = [cell for row in table["rows"] for cell in row.values() if isinstance(cell, str | dict)]
    cells += [column["heading"] for column in table["columns"]]
    notes = {note["mark"] for note in table.get("notes", ()) if "mark" in note}
    for language in ("pl", "en") if notes else ():
        assert {mark for cell in cells for mark in NOTE_MARK.findall(words_of(cell).say(language))} == notes


@pytest.mark.parametrize(
    ("name", "table_id", "rows"),
    [("si", "dimensions", 7), ("si", "coherent", 13), ("si", "compound", 24), ("iso", "permitted", 22)],
)
def test_row_counts_of_unnumbered_tables(name, table_id, rows):
    assert qtymark.table(table_id, edition=name).partition("<tbody>")[2].partition("</tbody>")[0].count("<tr") == rows


def test_each_name_in_the_table_of_compound_units_reads_as_its_symbol():
    for row in load_edition("si").tables["compound"]["rows"]:
        assert sizes(f"1 {row['name']}", {}) == sizes(f"1 {row['symbol']}", {}), row["name"]


def test_the_brochure_gives_no_base_units_for_the_radian():
    assert ["plane angle", "radian(b)", "rad", "(b)", "1"] in printed_rows("derived")


def test_the_base_units_of_2020_have_the_equalities_of_the_act():
    assert [row[-1] for row in printed_rows("base", locale="pl") if " = " in row[-1]] == [
        "1 Hz = 1 s⁻¹",
        "1 J s = 1 kg m² s⁻¹",
        "1 C = 1 A s",
        "1 J K⁻¹ = 1 kg m² s⁻² K⁻¹",
        "1 lm W⁻¹ = 1 cd sr W⁻¹ = 1 cd sr kg⁻¹ m⁻² s³",
    ]


def test_only_the_order_of_1994_uses_the_sign_of_correspondence():
    assert "≙" in qtymark.table("annex-3", edition="pl-1994")
    assert "≙" not in qtymark.table("annex-2", edition="pl-2006") + qtymark.table("annex-2", edition="pl-2020")


def test_the_order_of_1994_has_its_rules():
    prefixes = spaced(qtymark.table("annex-2", edition="pl-1994", locale="pl"))
    assert re.findall(r"§ 2 pkt (\d)", prefixes) == list("123456")
    cited = [row[0] for row in printed_rows("annex-4", edition="pl-1994", locale="pl")]
    assert {int(place.split()[1]) for place in cited if place.startswith("§")} == set(range(1, 16))


@pytest.mark.parametrize(("locale", "remark"), [("en", "(selected rows)"), ("pl", "(wybrane wiersze)")])
def test_a_caption_says_when_rows_are_left_out(locale, remark):
    assert remark in qtymark.table("derived", units="N, Pa", edition="si", locale=locale)
    assert remark not in qtymark.table("derived", columns="name", edition="si", locale=locale)


def test_a_borrowed_annex_has_the_decimal_marker_of_the_document():
    assert "133,322" in qtymark.table("annex-2.3", edition="iso")
    assert "3 600 s" in spaced(qtymark.table("annex-2.1", to="text", edition="iso"))
    assert "133.322" in qtymark.table("annex-2.3", edition="si")


@pytest.mark.parametrize("name", BUILT_IN)
def test_no_edition_cites_a_provision_for_arithmetic_or_for_the_syntax_of_a_role(name):
    assert load_edition(name).provisions.keys().isdisjoint({"syntax", "unequal", "dimension-mismatch"})


def test_a_bar_on_prefixes_is_cited_from_the_text_that_has_it():
    assert [f.provision for f in qtymark.validate("2 kmin", edition="pl-1994")] == ["SI Brochure, 4"]


@pytest.mark.parametrize(
    ("locale", "spelled"),
    [("sr@latin", "5 metara"), ("sr_RS@latin", "5 metara"), ("sr", "5 метара"), ("de_DE@euro", "5 Meter")],
)
def test_a_modifier_of_gettext_chooses_the_script(locale, spelled):
    assert spaced(qtymark.spell("5 m", locale=locale)) == spelled
