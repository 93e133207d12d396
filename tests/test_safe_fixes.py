"""A safe fix keeps the unit, wherever in it the slip stands."""

import pytest

import qtymark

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
