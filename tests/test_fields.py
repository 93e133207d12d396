"""The units of the sciences, and symbols with several meanings."""

import pytest
from helpers import rules, spaced

import qtymark
from qtymark.base.options import FIELDS
from qtymark.documents.options import profile_for
from qtymark.units.catalogue import catalogue

SEVERAL_MEANINGS = ["G", "M", "a", "Ma", "kG", "mb", "Cal", "ton", "U", "D"]


def refusal(call, source, **options):
    with pytest.raises(qtymark.QuantityError) as error:
        call(source, **options)
    return rules(error.value.findings)


@pytest.mark.parametrize("symbol", SEVERAL_MEANINGS)
def test_several_meanings_are_typeset_but_not_spelled_or_converted(symbol):
    assert qtymark.validate(f"3 {symbol}") == []
    assert spaced(qtymark.render(f"3 {symbol}")) == f"3 {symbol}"
    assert refusal(qtymark.spell, f"3 {symbol}") == ["ambiguous-unit"]
    assert refusal(qtymark.render, f"3 {symbol} [convert=kg]") == ["ambiguous-unit"]


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("12 kG", {"fields": "astronomy"}, "12 kilogauss"),
        ("12 kG", {"fields": "engineering"}, "12 kilograms-force"),
        ("0.1 M", {"fields": "chemistry"}, "0.1 molar"),
        ("66 Ma", {"fields": "earth"}, "66 megayears"),
        ("250 Cal", {"fields": "medicine"}, "250 kilocalories"),
        ("990 mb", {"fields": "earth"}, "990 millibars"),
        ("5 mb", {"fields": "physics"}, "5 millibarns"),
        ("30 Sv", {"fields": "earth"}, "30 sverdrups"),
        ("30 Sv", {}, "30 sieverts"),
        ("5 kb", {"fields": "biology"}, "5 kilobases"),
        ("5 kb/s", {}, "5 kilobits per second"),
        ("5 B", {"fields": "computing"}, "5 bytes"),
        ("5 a", {"locale": "pl"}, "5 arów"),
        ("5 a", {"locale": "pl", "fields": "earth", "edition": "si"}, "5 lat"),
        ("2 M_sun", {"locale": "pl"}, "2 masy Słońca"),
        ("5 IU/L", {"locale": "pl"}, "5 jednostek międzynarodowych na litr"),
        ("5 Mpc/h", {}, "5 megaparsecs per little h"),
        ("3 ton", {"units": {"ton": {"names": {"en": "register ton"}}}}, "3 register tons"),
    ],
)
def test_the_edition_the_fields_or_the_project_choose(source, options, words):
    assert spaced(qtymark.spell(source, **options)) == words


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("12 kG", {"fields": ["astronomy", "engineering"]}),
        ("5 rad", {"fields": "medicine"}),
        ("70 S", {"fields": "biology"}),
        ("3 mm/a", {"locale": "pl"}),
        ("5 mb", {"locale": "pl"}),
    ],
)
def test_what_they_leave_open_is_reported(source, options):
    assert refusal(qtymark.spell, source, **options) == ["ambiguous-unit"]


def test_the_message_names_each_meaning_and_its_fields():
    (finding,) = qtymark.validate("12 kG [convert=T]")
    assert "kilogram-force (engineering), kilogauss (astronomy, earth, physics)" in finding.message


def test_a_letter_of_one_field_is_read_only_there():
    assert spaced(qtymark.render("0.5 c [convert=km/s, figures=3]", fields="physics")) == "150 000 km/s"
    (finding,) = qtymark.validate("0.5 c")
    assert "astronomy, physics" in finding.message
    assert spaced(qtymark.render("91 GeV/c^2")) == "91 GeV/c²"


@pytest.mark.parametrize("field", ["", *FIELDS])
def test_every_symbol_is_typeset_in_every_field(field):
    options = {"fields": field} if field else {}
    hidden = {"field-only", "contested", "polish"}
    symbols = [symbol for kind in catalogue().units.values() if not kind.traits & hidden for symbol in kind.symbols]
    assert [symbol for symbol in symbols if qtymark.validate(f"5 {symbol}", **options)] == []


def test_every_shared_symbol_is_a_unit():
    lexicon = profile_for({}).lexicon
    assert sorted(symbol for symbol in catalogue().shared if not lexicon.meanings(symbol)) == []


@pytest.mark.parametrize(
    ("source", "options", "printed"),
    [
        ("5 ton", {"locale": "pl"}, "5 t"),
        ("5 ton", {"locale": "en"}, "5 ton"),
        ("300 stopni Kelwina", {"locale": "pl"}, "300 K"),
        ("250 Calories", {}, "250 Cal"),
        ("5 kilopaskali", {}, "5 kPa"),
        ("5 femtotonnes", {}, "5 femtotonnes"),
    ],
)
def test_names_are_read_in_their_own_language(source, options, printed):
    assert spaced(qtymark.render(source, **options)) == printed


@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("5 tor", {}),
        ("5 kilopaskali", {"locale": "en"}),
        ("5 meters", {"locale": "pl"}),
        ("5 szt/h", {}),
        ("20 stopni Newtona", {"locale": "pl"}),
        ("20 degrees Newton", {}),
    ],
)
def test_other_names_are_refused(source, options):
    assert refusal(qtymark.render, source, **options)
