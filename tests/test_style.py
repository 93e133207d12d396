"""The rules of style: which are on where, what they cite, and that the scanner's gate lets their findings through."""

import csv
import re

import pytest
from helpers import ROOT, rules, spaced, write_files

import qtymark
from qtymark.base.files import read_data
from qtymark.documents.options import profile_for
from qtymark.rules import RULES
from qtymark.rules.style.check import may_break_style
from qtymark.rules.style.sentence import SENTENCE_CHECKS

STYLE = {name for name, rule in RULES.items() if rule.check in SENTENCE_CHECKS}
with (ROOT / "tests/cases/iso-more.tsv").open(encoding="utf-8") as file:
    FAULTY = [row for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE) if row["rule"]]


def settings(row):
    return dict(pair.split("=") for pair in row["options"].split(",") if pair)


def on_in(edition):
    return {name for name in STYLE if profile_for({"edition": str(edition)}).is_on(name)}


@pytest.mark.parametrize("row", FAULTY, ids=[row["input"] for row in FAULTY])
def test_a_fault_is_reported_by_its_rule_alone_and_with_no_other_rule_on(row):
    text = row["input"].replace("⏎", "\n")
    assert set(rules(qtymark.check(text, row["syntax"], **settings(row)))) == {row["rule"]}
    alone = settings(row) | {"ignore": "all", "select": row["rule"]}
    assert set(rules(qtymark.check(text, row["syntax"], **alone))) == {row["rule"]}


def test_every_rule_of_style_has_a_case():
    assert {row["rule"] for row in FAULTY} >= STYLE


def test_which_editions_have_rules_of_style_on():
    assert set(read_data("units", "editions", "data", "defaults.toml")["rules"]["off"]) == STYLE
    assert on_in("si") == set()
    assert on_in("pl-2020") == on_in("pl-2006") == on_in("pl-1994") == {"italic-symbol"}
    assert on_in("iso") == STYLE - {"breakable-space"}


@pytest.mark.parametrize("extends", ["", "extends = 'si'", "extends = 'pl-2020'", "extends = 'pl-1994'"])
def test_an_edition_file_has_only_the_rules_of_style_that_it_names(tmp_path, extends):
    files = {
        "old.toml": f"format = 1\n{extends}\n[rules]\noff = ['plural']\n",
        "new.toml": "format = 1\nextends = 'old.toml'\n[rules]\non = ['range-unit']\n",
    }
    write_files(tmp_path, files)
    assert on_in(tmp_path / "old.toml") == set()
    assert on_in(tmp_path / "new.toml") == {"range-unit"}


def test_a_file_that_extends_iso_has_its_rules_and_may_ban_ppm(tmp_path):
    write_files(tmp_path, {"e.toml": "format = 1\nextends = 'iso'\n[banned]\nppm = { provision = '4.2' }\n"})
    edition = tmp_path / "e.toml"
    assert on_in(edition) == on_in("iso")
    for text in ("The limit is 5 ppm.", "The limit is 5 ppm (parts per million)."):
        assert [(f.rule, f.provision) for f in qtymark.check(text, edition=edition)] == [("not-legal", "e, 4.2")]


def test_a_project_that_explains_ppm_lists_it():
    assert qtymark.check("The limit is 5 ppm, or {qty}`5 ppm`.", edition="iso", units="ppm") == []


@pytest.mark.parametrize(
    ("text", "rule", "edition", "provision"),
    [
        ("It is 5 *kg*.", "italic-symbol", "iso", "ISO/IEC Directives, Part 2, Annex B"),
        ("It is 5 *kg*.", "italic-symbol", "si", "SI Brochure, 5.2"),
        ("It is 5 *kg*.", "italic-symbol", "pl-2020", "Dz.U. 2020 poz. 1024, § 11 ust. 1"),
        ("It is 5 kgs.", "plural", "iso", "SI Brochure, 5.2"),
        ("It is >= 5 kg.", "keyboard-sign", "pl-2020", ""),
        ("It is 4 to 5 kg.", "range-unit", "si", ""),
        ("It is 5 ppm.", "parts-per-million", "si", ""),
    ],
)
def test_a_rule_cites_only_a_text_that_says_so(text, rule, edition, provision):
    assert [f.provision for f in qtymark.check(text, edition=edition, select=rule)] == [provision]


def test_the_gate_is_shut_where_no_rule_of_style_can_fire():
    assert not may_break_style("It is 40 to 45 mm, or 5 *kg*.", profile_for({}))
    assert not may_break_style("Masa *tej* pompy to 5 kg.", profile_for({"locale": "pl"}))


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("markdown", "Masa to 5 _kg_."),
        ("markdown", "Masa to 5&nbsp;*kg*."),
        ("markdown", "> Masa to 5\n> *kg*."),
        ("markdown", "Masa to **5** *kg*."),
        ("markdown", "Masa to 5 <i>kg</i>."),
        ("rst", "Masa to 5 :emphasis:`kg`."),
        ("html", "<p>Masa to 5 <em>kg</em>.</p>"),
    ],
)
def test_an_italic_symbol_is_found_however_it_is_marked(syntax, text):
    assert rules(qtymark.check(text, syntax, locale="pl")) == ["italic-symbol"]


@pytest.mark.parametrize(
    ("source", "printed"),
    [("2.5 mm", "2,5 mm"), ("2.345 m", "2,345 m"), ("2,345 m", "2,345 m"), ("2345.6789 kg", "2 345,678 9 kg")],
)
@pytest.mark.parametrize("locale", ["en", "en-US"])
def test_iso_prints_a_decimal_comma_and_groups_from_four_digits(source, printed, locale):
    assert spaced(qtymark.render(source, edition="iso", locale=locale)) == printed


def test_a_role_that_breaks_a_rule_of_style_is_still_typeset():
    assert rules(qtymark.validate("400 V +- 10 %", edition="iso")) == ["percent-tolerance"]
    assert spaced(qtymark.render("400 V +- 10 %", edition="iso")) == "400 V ± 10 %"


def test_fixes_of_style_and_of_law_add_up():
    fixed = qtymark.fix("Store 16MB for 5000ms at >=20°C.", edition="iso", select="breakable-space")
    assert spaced(fixed) == "Store 16 MB for 5 000 ms at ≥ 20 °C."
    assert qtymark.check(fixed, edition="iso", select="breakable-space") == []


def test_the_manual_names_every_rule_of_style_and_no_other_than_real_ones():
    named = set(re.findall(r"`([a-z]+(?:-[a-z]+)+)`", (ROOT / "docs/iso.md").read_text("utf-8")))
    assert STYLE <= named <= {*RULES, "unit-table"}


@pytest.mark.parametrize(("space", "character"), [("normal", "\u00a0"), ("narrow", "\u202f")])
def test_the_fix_of_a_breakable_space_follows_the_option(space, character):
    assert qtymark.fix("It is 10 kg now.", select="breakable-space", space=space) == f"It is 10{character}kg now."


def test_words_are_not_mended_as_a_quantity_would_be():
    assert [f.suggestion for f in qtymark.check("It is the heat per unit mass.", edition="iso")] == ["per mass"]
