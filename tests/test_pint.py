"""Pint as an oracle for the factors."""

from fractions import Fraction

import pint
import pytest

import qtymark
from qtymark.documents.options import profile_for
from qtymark.units.calc.scales import PI, scales_of

REGISTRY = pint.UnitRegistry()
LEXICON = profile_for({}).lexicon
BASE = {
    "second": "s",
    "metre": "m",
    "gram": "g",
    "ampere": "A",
    "kelvin": "K",
    "mole": "mol",
    "candela": "cd",
    "bit": "bit",
}
PINT_NAMES = {
    **{"degree-celsius": "delta_degC", "degree-fahrenheit": "delta_degF", "gon": "grade", "are": "are", "ounce": "oz"},
    **{"millimetre-of-mercury": "mmHg", "inch-of-mercury": "inHg", "metre-of-water": "m_H2O", "per-mille": "permille"},
    **{"british-thermal-unit": "Btu_it", "revolution-per-minute": "rpm", "mile-per-hour": "mph", "dioptre": "1/m"},
    **{"bit-per-second": "bit/s", "byte-per-second": "byte/s", "part-per-million": "ppm", "atomic-mass-unit": "u"},
    **{"kilogram-force": "kgf", "pound-force": "lbf", "oersted": None, "maxwell": None, "var-hour": "W*h", "var": "W"},
    "part-per-billion": None,
}
# docs/calculating.md gives the reason for each. The figure bounds the relative difference.
DIFFERENCES = {
    "millimetre-of-mercury": 3e-6,
    "tropical-year": 3e-8,
    "atomic-mass-unit": 2e-9,
    "dalton": 2e-9,
    "acre": 5e-6,
    "parsec": 1e-11,
}
DEFINED = [
    unit_id for unit_id, kind in LEXICON.kinds.items() if kind.equals and PINT_NAMES.get(unit_id, "") is not None
]


@pytest.mark.parametrize("unit_id", DEFINED)
def test_factor(unit_id):
    scale = scales_of(LEXICON).of_ref(LEXICON.ref(unit_id))
    ours = scale.factor * (2 * PI) ** scale.turns
    base = "*".join(f"{BASE[name]}**{power}" for name, power in scale.dimension) or "dimensionless"
    theirs = REGISTRY.Quantity(1, PINT_NAMES.get(unit_id, unit_id.replace("-", "_"))).to(base).magnitude
    assert abs(ours / Fraction(theirs) - 1) < DIFFERENCES.get(unit_id, 1e-12)


@pytest.mark.parametrize(
    ("value", "source", "target"), [(-40, "degC", "degF"), (451, "degF", "K"), (77, "K", "degC"), (3, "lb/ft^3", "g/L")]
)
def test_conversion(value, source, target):
    printed = qtymark.render(f"{value} {source}", convert=target, places=8, grouping=False)
    theirs = REGISTRY.Quantity(value, source).to(target).magnitude
    assert float(printed.split()[0].replace("−", "-")) == pytest.approx(theirs, abs=1e-8)
