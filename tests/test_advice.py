"""What a finding tells the author to write."""

import pytest
from helpers import rules, spaced

import qtymark
from qtymark.documents.options import profile_for
from qtymark.rules.check import advise
from qtymark.units.editions.loader import BUILT_IN


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        ("45 q/ha", "4,5 t/ha"),
        ("1400 obr./min", "1 400 obrotów na minutę"),
        ("3 Gcal/h", "3,49 MW"),
        ("650 kcal", "2,72 MJ"),
        ("200 cal", "837 J"),
        ("500 kcal/d", "2,09 MJ/d"),
        ("5 nM", "5 nmol/L"),
        ("2 kgf/cm^2", "196 kPa"),
        ("0,3 Btu/(h ft^2 degF)", "1,70 W/(m² K)"),
        ("30 lbf ft", "40,7 N m"),
        ("5 lbs", "2,27 kg"),
    ],
)
def test_a_usual_unit_and_sensible_figures(source, advice):
    (finding,) = qtymark.validate(source, locale="pl")
    assert spaced(finding.suggestion) == advice
    assert advice in spaced(finding.message)


@pytest.mark.parametrize("edition", BUILT_IN)
def test_advice_for_every_unit_passes_the_check(edition):
    options = {"edition": edition, "locale": "pl", "select": "not-legal"}
    symbols = {symbol for kind in profile_for({}).lexicon.kinds.values() for symbol in kind.symbols}
    sources = (form.format(symbol) for symbol in sorted(symbols) for form in ("25 {}", "25 {}/s", "25 V/{}"))
    advice = {(f.text, f.suggestion) for source in sources for f in qtymark.validate(source, **options) if f.suggestion}
    assert len(advice) > 200
    assert sorted(pair for pair in advice if qtymark.validate(pair[1], **options)) == []


@pytest.mark.parametrize(
    "source", ["500 Nm³", "500 Nm^3/h", "20 Sm3", "320 kgCO₂e/m³", "60 kg N/ha", "5 gC/m^2", "5 % w/v"]
)
def test_what_is_measured_is_a_qualifier_and_is_never_dropped(source):
    (finding,) = qtymark.validate(source, locale="pl")
    assert (finding.rule, finding.provision, finding.suggestion) == ("qualifier", "Dz.U. 2020 poz. 1024, § 10", None)


@pytest.mark.parametrize(
    ("source", "suggestion"), [("3 kPq", "3 kPa"), ("5 mlo", "5 mol"), ("5 mJq", None), ("5 HK", None), ("5 BP", None)]
)
def test_an_unknown_symbol_has_a_suggestion_only_for_a_likely_slip(source, suggestion):
    assert [(f.rule, f.suggestion) for f in qtymark.validate(source)] == [("unknown-unit", suggestion)]


def test_a_miscased_prefix_may_be_meant_as_typed():
    (advice,) = advise("16 mhz", "prose", profile_for({}))
    assert advice.choices == ("16 MHz", "16 mHz")


@pytest.mark.parametrize(("source", "rule"), [("5 NC^-1", "missing-product"), ("5 J Kg^-1", "symbol-case")])
def test_a_negative_power_shows_a_product_but_not_of_kelvins(source, rule):
    assert rules(qtymark.validate(source)) == [rule]


def test_one_fix_is_one_finding():
    (finding,) = qtymark.check("It goes 50 kilometres/hour at most.")
    assert finding.message.endswith('write "50 km/h"')


@pytest.mark.parametrize(
    "text", [">= 52 dB", "5 mm x 8 mm", "5 V +/- 1 V", "110 kW (150 KM)", "{qty}`207 kPa` (30 psi)"]
)
def test_the_act_is_not_cited_for_what_it_allows(text):
    assert qtymark.check(f"Mamy tu {text} razem.", locale="pl") == []


@pytest.mark.parametrize("text", ["50 km/h/mph", "5 mm/cm/m", "20 °C/°F/K"])
def test_a_list_of_units_is_no_quotient(text):
    assert qtymark.check(f"It shows {text} at will.") == []


def test_a_bracket_excuses_only_what_follows_a_legal_value():
    assert rules(qtymark.check("Moc 150 KM (110 kW).", locale="pl")) == ["not-legal"]
