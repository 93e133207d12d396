"""Every example of GUM's leaflet on writing the SI."""

import pytest
from helpers import rules, spaced

import qtymark

POLISH = {"locale": "pl"}


@pytest.mark.parametrize(
    "text",
    [
        *("N m", "m/s²", "m s⁻²", "m kg/(s³ A)", "m kg s⁻³ A⁻¹", "kg/m³", "km", "cm", "1 mg", "10⁻⁶ kg"),
        *("35 cm × 47 cm", "100 g ± 2 g", "α = 37,25°", "m = 1 985,326 kg", "l = 5,89 × 10⁻³ m", "48,5 %"),
        *("e = 1,602 176 634 × 10⁻¹⁹ C", "v = 5 m s⁻¹ = 18 km/h", "10⁹/m³", "5 × 10⁶/m³", "w(Cu) = 2 %"),
        *("h = 6,626 070 15 × 10⁻³⁴ J s = 4,135 667 697 × 10⁻¹⁵ eV s", "10⁻⁶ kg = 1 mg", "C_p = 5 J/K"),
        *("1 u = 1,660 539 066 60(50) × 10⁻²⁷ kg", "1 ha = 1 hm² = 10⁴ m²", "1′ = (1/60)° = (π/10 800) rad"),
    ],
)
def test_right_forms_print_as_the_leaflet_has_them(text):
    assert qtymark.validate(text, **POLISH) == []
    assert qtymark.check(f"Mamy tu {text} razem.", **POLISH) == []
    assert spaced(qtymark.render(text, **POLISH)) == text


def test_right_forms_that_are_normalised():
    assert qtymark.render("N∙m", product="dot", **POLISH) == "N·m"
    assert spaced(qtymark.render("m = 100,047 (35) g", **POLISH)) == "m = 100,047(35) g"


@pytest.mark.parametrize(
    ("wrong", "rule", "right"),
    [
        ("kilogram/metr sześcienny", "mixed-name", "kg/m³"),
        ("kmetr", "mixed-name", "km"),
        ("c m", "split-symbol", "cm"),
        ("1 μkg", "compound-prefix", "1 mg"),
        ("G/m³", "lone-prefix", None),
        ("5 M/m³", "lone-prefix", "5 × 10⁶/m³"),
    ],
)
def test_wrong_forms_in_roles(wrong, rule, right):
    assert {(f.rule, f.suggestion) for f in qtymark.validate(wrong, **POLISH)} == {(rule, right)}


@pytest.mark.parametrize(("wrong", "right"), [("35×47 cm", "35 cm × 47 cm"), ("100 ± 2 g", "100 g ± 2 g")])
def test_wrong_forms_that_a_role_repairs_and_prose_reports(wrong, right):
    assert spaced(qtymark.render(wrong, **POLISH)) == right
    assert rules(qtymark.check(wrong, **POLISH)) == ["shared-unit"]
    assert qtymark.fix(wrong, **POLISH) == right


@pytest.mark.parametrize(
    ("unit", "name"),
    [
        ("m²", "metr kwadratowy"),
        ("m s⁻¹", "metr na sekundę"),
        ("m s⁻²", "metr na sekundę kwadrat"),
        ("kg m⁻³", "kilogram na metr sześcienny"),
        ("A m⁻²", "amper na metr kwadratowy"),
        ("mol m⁻³", "mol na metr sześcienny"),
        ("cd m⁻²", "kandela na metr kwadratowy"),
    ],
)
def test_names_of_compound_units(unit, name):
    assert qtymark.spell(unit, **POLISH) == name
