import pytest

import qtymark


@pytest.mark.parametrize(
    ("source", "right"),
    [
        ("3V3", "3.3 V"),
        ("4k7", "4.7 kΩ"),
        ("2u2F", "2.2 uF"),
        ("1:30 h", "1 h 30 min"),
        ("1h30", "1 h 30 min"),
        ("1:02:03", "1 h 02 min 03 s"),
        ("3:20 min", "3 min 20 s"),
        ("0x10 B", "16 B"),
        ("1'000'000 m", "1000000 m"),
        ("12. m", "12 m"),
        ("e7 K", "10^7 K"),
        ("1.5 E5 Pa", "1.5e5 Pa"),
        ("$5", "5 $"),
        ("max. 5 kg", "<= 5 kg"),
        ("min. 5 kg", ">= 5 kg"),
        ("12 mm max", "<= 12 mm"),
        ("ca. 5 kg", "~ 5 kg"),
        ("from 5 to 10 m", "5 to 10 m"),
        ("[5, 10] m", "5..10 m"),
        ("20 -30 degC", "20..30 degC"),
        ("5 + - 1 m", "5 ± 1 m"),
        ("5 (±1) m", "5 ± 1 m"),
        ("25 + 0.2 - 0.1 mm", "25 +0.2 -0.1 mm"),
        ("Φ25 mm", "⌀25 mm"),
        ("⌀25e8", "⌀25 e8"),
        ("Rp0.2 >= 235 MPa", "R_p0.2 >= 235 MPa"),
        ("Ra 3.2 um", "Ra = 3.2 um"),
        ("1-1/2 in", "1 1/2 in"),
        ("25-0.1 mm", "25 -0.1 mm"),
        ("2.5d-3 m", "2.5e-3 m"),
        ("4.0+-0.3e3 m", "(4.0+-0.3)e3 m"),
        ("25 mm +0.2/0", "25 mm +0.2/0 mm"),
    ],
)
def test_a_refusal_shows_a_form_that_is_read(source, right):
    (finding,) = qtymark.validate(source)
    assert (finding.suggestion, finding.safe) == (right, False)
    assert f'"{right}"' in finding.message
    assert qtymark.validate(right) == []


def test_words_are_sent_out_of_the_role_and_never_dropped():
    (finding,) = qtymark.validate("5 kg (dry)")
    assert 'keep only "5 kg"' in finding.message
    assert finding.suggestion is None


@pytest.mark.parametrize("source", ["M10", "M8 x 1.25", "DN 50", "IP65"])
def test_a_designation_is_made_no_equation(source):
    (finding,) = qtymark.validate(source)
    assert finding.suggestion is None
    assert "is a designation" in finding.message


@pytest.mark.parametrize("source", ["30 psi [also=kPa]", "30 psi (207 kPa)", "207 kPa [convert=psi]"])
def test_the_legal_unit_is_asked_for_first(source):
    (finding,) = qtymark.validate(source, edition="pl-2020")
    assert (finding.rule, finding.suggestion) == ("not-legal", None)
    assert finding.message.endswith("pl-2020; print the legal value first, and any other in brackets after it")
