"""A safe fix has one reading, keeps the value and the unit, and mends all or nothing."""

import random

import pytest
from helpers import spaced

import qtymark
from qtymark.base.findings import Edit, Fault
from qtymark.base.words import verbatim
from qtymark.documents.options import profile_for
from qtymark.rules.check import NO_CONTEXT, Context, advise

SLIPS = {"hz": "Hz", "sec": "s", "Kg": "kg", "hrs": "h", "kph": "(km/h)", "cbm": "(m³)", "mPas": "(mPa s)"}
PLACES = ["5 {}", "5 {}/K", "5 V/{}", "5 V·{}", "5 W/({} K)", "5 V/√{}", "5 V/sqrt({} K)", "5 ({})²", "5 1/{}"]


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(("slip", "meant"), SLIPS.items())
def test_suggestion_is_the_unit_that_was_meant(place, slip, meant):
    safe = {finding.suggestion for finding in qtymark.validate(place.format(slip)) if finding.safe}
    # A product after a solidus has no safe fix.
    assert safe or slip == "mPas"
    for suggestion in safe:
        assert qtymark.render(suggestion, per="power") == qtymark.render(place.format(meant), per="power")


def advice_on(source, context=NO_CONTEXT, **options):
    return advise(source, "prose", profile_for(options), context)


@pytest.mark.parametrize(
    ("source", "locale", "fixed"),
    [
        ("10Kg", "en", "10 kg"),
        ("16Mhz", "en", "16 MHz"),
        ("3 ng/ul", "en", "3 ng/μl"),
        ("10 mg/kg/day", "en", "10 mg/(kg d)"),
        ("100 W/m/m/K", "en", "100 W/(m² K)"),
        ("1h30min", "en", "1 h 30 min"),
        ("100mmx100mm", "en", "100 mm × 100 mm"),
        ("30 degrees C", "en", "30 °C"),
        ("5 kms-1", "en", None),
        ("50 kVAr", "pl", "50 kvar"),
        ("2,5 m2K/W", "pl", "2,5 m² K/W"),
        ("1.5 do 2.5 m", "pl", "1,5 do 2,5 m"),
        ("150 kg/metr kwadratowy", "pl", "150 kg/m²"),
        ("30psi", "pl", "30 psi"),
        # The typed symbol is a unit somewhere.
        *((source, "en", None) for source in ("5 kM", "5 db", "2 mgal", "12 Nm", "5 M Pa", "10 ML", "5 kms")),
        # It has two readings.
        *((source, "en", None) for source in ("5 KG", "1 Mev", "6.5 deg/km", "5 pounds/kg", "2C/minute", "5 sek")),
        *((source, "en", None) for source in ("5 ms-1", "24 x 330mm", "5 V/A/W", "2600MAh", "5mgO2/l", "5 mgL-1")),
        ("5.30 min/km", "pl", None),
        # So has the number.
        *((source, "en", None) for source in ("2,5 kg", "1.000,5 kg", "1800 hrs", "2.1x105kPa", "2e84cc")),
        *((source, "pl", None) for source in ("28.375 MHz", "12.30 h", "8.30 godz.")),
        # One fault could be mended, but not the other.
        *((source, "en", None) for source in ("16mhz", "2,5kg", "2 KG/cm2", "500 Nm3")),
        # The fix would lead to a new finding.
        *((source, "pl", None) for source in ("5 lbs", "1400 obr./min")),
    ],
)
def test_a_quantity_is_mended_whole_or_not_at_all(source, locale, fixed):
    advice = advice_on(source, locale=locale)
    assert advice
    assert {each.finding.suggestion for each in advice if each.finding.safe} == ({fixed} if fixed else set())


@pytest.mark.parametrize(
    ("source", "edit"),
    [
        ("5 m", Edit(0, 1, "6")),
        ("5.0 m", Edit(0, 3, "5")),
        ("5 m", Edit(2, 3, "mm")),
        ("5 m/s", Edit(3, 4, " ")),
        ("5 m", Edit(3, 3, "/(")),
        ("5 m", Edit(1, 2, "")),
    ],
)
def test_the_gate_does_not_take_the_word_of_a_rule(source, edit):
    claim = Fault("look-alike", verbatim("trust me"), (edit,), safe=True)
    (advice,) = advise(source, "prose", profile_for({}), faults=[claim])
    assert advice.finding.suggestion == source or not advice.finding.safe


def test_a_doubt_of_the_context_leaves_a_choice():
    (advice,) = advice_on("10m", Context(is_doubtful=True))
    assert (advice.finding.safe, advice.choices) == (False, ("10 m",))


@pytest.mark.parametrize(
    ("source", "locale", "suggestion", "choices"),
    [
        ("1 Mev", "en", "1 MeV", ("1 MeV", "1 meV")),
        ("6.5 deg/km", "en", "6.5°/km", ("6.5°/km", "6.5 °C/km")),
        ("180 st.", "pl", None, ("180 °C", "180°")),
        ("15 KM", "pl", None, ("11,0 kW", "15 km")),
        ("12 kG", "pl", None, ("118 N", "1,2 T")),
        ("1 cal", "pl", None, ("4,18 J", "25,4 mm")),
        ("1.500 kg", "pl", None, ("1 500 kg", "1,500 kg")),
    ],
)
def test_each_reading_is_a_choice(source, locale, suggestion, choices):
    (advice,) = advice_on(source, locale=locale)
    assert advice.finding.suggestion == suggestion
    assert tuple(map(spaced, advice.choices)) == choices


@pytest.mark.parametrize("source", ["8 nM", "4 μG", "9 U/mL", "200 HV", "5 m a.s.l.", "5 a.u.", "52 °N", "20 mAs"])
def test_a_role_of_another_field_is_left_as_typed(source):
    page = f"So {{qty}}`{source}` it is."
    assert qtymark.fix(page) == page


def random_quantities(seed, count):
    """Known and misspelled symbols, in any structure."""
    choose = random.Random(seed).choice
    known = sorted(symbol for symbols in profile_for({}).lexicon.usual_by_lower_case.values() for symbol in symbols)
    slips = [*SLIPS, "uF", "deg", "kgs", "KG", "metres", "godz.", "st.", "ton", "cal", "per", "M", "G", "a", "C", "c"]

    def factor():
        symbol = choose([str, str, str, str.lower, str.upper])(choose(choose([known, slips, ["m", "s", "kg", "K"]])))
        return symbol + choose(["", "", "", "2", "-1", "^2", "³", "."])

    for _ in range(count):
        unit = factor() + "".join(choose("//. *·") + factor() for _ in range(choose([0, 0, 1, 1, 2])))
        numbers = choose(["5", "1", "0", "2.5", "2,5", "1e3", "5-10", "20x30", "5 ± 1", "1/2", "-3", "1.500"])
        yield numbers + choose(["", " "]) + unit


@pytest.mark.parametrize("options", [{}, {"locale": "pl"}, {"edition": "iso"}, {"edition": "pl-1994", "locale": "pl"}])
def test_after_a_safe_fix_only_the_law_is_left(options):
    profile, fixes = profile_for(options), 0
    for source in random_quantities(seed=1, count=400):
        for mode in ("prose", "qty", "spell"):
            advice = advise(source, mode, profile)
            safe = {each.finding.suggestion for each in advice if each.finding.safe}
            for fixed in safe:
                before = {each.finding.rule for each in advice} & {"not-legal"}
                assert {each.finding.rule for each in advise(fixed, mode, profile)} <= before, source
            fixes += len(safe)
    assert fixes > 50
