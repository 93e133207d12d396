"""Pint and astropy as oracles for the factors, and as lists of symbols that no safe fix may turn into others."""

import math
from fractions import Fraction

import astropy.units
import pint
import pytest
from astropy.units import imperial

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
    **{"kilogram-force": "kgf", "pound-force": "lbf", "var-hour": "W*h", "var": "W", "hertz": "revolution/s"},
    **{"reduced-planck-constant": "hbar", "count-per-second": "cps", "count-per-minute": "count/min", "rad": "rads"},
    **{"beat-per-minute": "1/min", "ton-force": "tf", "pound-per-square-foot": "lbf/ft**2", "degree-rankine": "degR"},
    **{"inch-of-water": "inH2O", "cubic-foot-per-minute": "ft**3/min", "cubic-foot-per-second": "ft**3/s"},
    **{"gallon-per-minute": "gal/min", "mile-per-gallon": "mi/gal", "revolution-per-second": "rps"},
    **{
        "gram-per-square-metre": "g/m**2",
        "foot-candle": "lm/ft**2",
        "running-metre": "m",
        "million-btu": "MBtu_it",
        "tonne-kilometre": "t*km",
    },
}
ASTROPY_NAMES = {
    **{"jansky": "Jy", "solar-mass": "M_sun", "solar-radius": "R_sun", "solar-luminosity": "L_sun", "gauss": "G"},
    **{"earth-mass": "M_earth", "earth-radius": "R_earth", "jupiter-mass": "M_jup", "jupiter-radius": "R_jup"},
    **{"oersted": "Oe", "maxwell": "Mx", "julian-year": "yr", "parsec": "pc", "light-year": "lyr", "barn": "barn"},
    **{"milliarcsecond": "mas", "microarcsecond": "uas", "rydberg": "Ry", "galileo": "Gal", "erg": "erg"},
}
# Neither library has these, and each is a round number by definition.
WITHOUT_ORACLE = {"part-per-billion", "part-per-trillion", "french-gauge", "rack-unit", "quintal", "sample-per-second"}
# The figure bounds the relative difference. docs/calculating.md gives the reasons for the first six. The others are
# measured constants, of which the libraries have other adjustments or more digits.
DIFFERENCES = {
    "millimetre-of-mercury": 3e-6,
    "tropical-year": 3e-8,
    "atomic-mass-unit": 2e-9,
    "dalton": 2e-9,
    "acre": 5e-6,
    "parsec": 1e-11,
    **dict.fromkeys(("solar-mass", "earth-mass", "jupiter-mass"), 3e-6),
    **dict.fromkeys(("electron-mass", "bohr", "bohr-magneton", "hartree", "rydberg"), 2e-9),
}
DEFINED = {unit_id for unit_id, kind in LEXICON.kinds.items() if kind.equals} - WITHOUT_ORACLE


def in_base_units(unit_id):
    scale = scales_of(LEXICON).of_ref(LEXICON.ref(unit_id))
    base = "*".join(f"{BASE[name]}**{power}" for name, power in scale.dimension)
    return scale, base


@pytest.mark.parametrize("unit_id", sorted(DEFINED - ASTROPY_NAMES.keys()))
def test_factor_agrees_with_pint(unit_id):
    scale, base = in_base_units(unit_id)
    ours = scale.factor * (2 * PI) ** scale.turns
    theirs = REGISTRY.Quantity(1, PINT_NAMES.get(unit_id, unit_id.replace("-", "_"))).to(base or "dimensionless")
    assert abs(ours / Fraction(theirs.magnitude) - 1) < DIFFERENCES.get(unit_id, 1e-12)


@pytest.mark.parametrize(("unit_id", "name"), ASTROPY_NAMES.items())
def test_factor_agrees_with_astropy(unit_id, name):
    scale, base = in_base_units(unit_id)
    theirs = astropy.units.Unit(name).to(base or "rad")
    assert abs(scale.factor / Fraction(theirs) - 1) < DIFFERENCES.get(unit_id, 1e-12)


@pytest.mark.parametrize(
    ("value", "source", "target"), [(-40, "degC", "degF"), (451, "degF", "K"), (77, "K", "degC"), (3, "lb/ft^3", "g/L")]
)
def test_conversion(value, source, target):
    printed = qtymark.render(f"{value} {source}", convert=target, places=8, grouping=False)
    theirs = REGISTRY.Quantity(value, source).to(target).magnitude
    assert float(printed.split()[0].replace("−", "-")) == pytest.approx(theirs, abs=1e-8)


def pint_sizes():
    """Pint's short symbols under each common prefix, each with a function that gives its size in base units."""
    stems = {name for name in REGISTRY if len(name) <= 4 and name.isalpha()}
    return {prefix + stem: size_by_pint for stem in stems for prefix in ("", "da", *"PTGMkhdcmuμnpfa")}


def astropy_sizes():
    units = [unit for module in (astropy.units, imperial) for unit in vars(module).values()]
    named = {name: unit for unit in units if isinstance(unit, astropy.units.NamedUnit) for name in unit.names}
    return {name: lambda name: named[name].decompose().scale for name in named if len(name) <= 6 and name.isalpha()}


def size_by_pint(symbol):
    if symbol.endswith("☉"):
        return astropy.units.Unit(symbol.replace("☉", "_sun")).decompose().scale
    symbol = symbol.replace("′", "arcmin").replace("″", "arcsec")
    return REGISTRY.Quantity(1, symbol).to_base_units().magnitude


# The libraries can read these too, as an atto-mps, a kilophoton or a multiple of the textile count Nm. Nobody does.
# The last two are names, in English and in Polish.
ONLY_ON_PAPER = {"amps", "kph", "kmph", "kNm", "mNm", "daNm", "pixel", "ton"}
PLACES = [("So {{qty}}`8 {}` then.", "en"), ("So {{qty}}`8 {}` then.", "pl"), ("It was 8.5{} then.", "en")]


@pytest.mark.parametrize(("place", "locale"), [*PLACES, ("It was 85 {} then.", "en"), ("Było 85 {} wtedy.", "pl")])
@pytest.mark.parametrize("library", [pint_sizes, astropy_sizes])
def test_no_safe_fix_changes_the_size_of_a_symbol_of_theirs(library, place, locale):
    sizes = {symbol: size for symbol, size in sorted(library().items()) if symbol not in ONLY_ON_PAPER}
    before, after = place.format("SYMBOL").split("SYMBOL")
    fixed = qtymark.fix("\n\n".join(map(place.format, sizes)), locale=locale).split("\n\n")
    written = (line.removeprefix(before.rstrip()).removesuffix(after).strip() for line in fixed)
    rewrites = {old: new for old, new in zip(sizes, written, strict=True) if new != old}
    assert rewrites
    respelled = {old: new for old, new in rewrites.items() if new != old.replace("u", "μ", 1)}
    assert [
        (old, new)
        for old, new in respelled.items()
        if not math.isclose(sizes[old](old), size_by_pint(new), rel_tol=1e-6)
    ] == []
