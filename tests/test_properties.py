import re
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

import qtymark
from qtymark.base.characters import FLATTEN
from qtymark.documents.options import checked_options, profile_for
from qtymark.documents.plain_values import plain_value
from qtymark.documents.roles import prepare_role, render_prepared, render_role
from qtymark.units.calc.scales import last_place, value_of

digits = st.text("0123456789", min_size=1, max_size=9)
symbols = st.sampled_from(["m", "kg", "s", "kPa", "um", "kohm", "mol", "K", "cd", "min", "kWh", "degC", "L"])
factors = st.builds("{}{}".format, symbols, st.sampled_from(["", "", "^2", "^-1", "^3", "^(1/2)"]))
units = st.one_of(
    factors,
    st.builds("{}*{}".format, factors, factors),
    st.builds("{}/{}".format, factors, factors),
    st.builds("{}/({} {})".format, factors, factors, factors),
)
forms = st.sampled_from(
    [
        "{a} {u}",
        "{a}..{b} {u}",
        "{a} {u} +- {p} {u}",
        "{a} {u} +- {p} {u} +- {b} {u}",
        ">= {a} {u}",
        "x_0 = {a} {u}",
        "{a}; {b} {u}",
        "{a}",
    ]
)
styles = st.fixed_dictionaries(
    {
        "locale": st.sampled_from(["en", "pl"]),
        "per": st.sampled_from(["as-typed", "slash", "power"]),
        "product": st.sampled_from(["space", "dot"]),
        "space": st.sampled_from(["normal", "narrow"]),
    }
)


@st.composite
def quantities(draw):
    options = draw(styles)

    def number(signs):
        fraction = draw(st.sampled_from(["", "," if options["locale"] == "pl" else "."]))
        power = draw(st.sampled_from(["", "", "e3", "e-12"]))
        return draw(st.sampled_from(signs)) + draw(digits) + (fraction and fraction + draw(digits)) + power

    parts = {"a": number(["", "-"]), "b": number([""]), "p": number([""]), "u": draw(units)}
    form = draw(forms)
    return form.format(**parts), [parts[name] for name in re.findall("{([abp])}", form)], options


def statement_of(source, options):
    return prepare_role(source, "qty", profile_for(options)).statement


def meaning(source, options):
    return [
        (
            series.kind,
            series.comparator,
            (m.number.sign, m.number.integer, m.number.fraction, m.number.power),
            m.unit and sorted((f.ref.symbol, f.exponent) for f in m.unit.powers()),
        )
        for series in statement_of(source, options).series()
        for m in series.measures
    ]


@given(quantities())
def test_rendering_keeps_every_digit(quantity):
    source, numbers, options = quantity
    printed = re.sub(r"\s", "", qtymark.render(source, **options))
    for number in numbers:
        mantissa, _, power = number.partition("e")
        assert mantissa.replace("-", "−") + (power and f"×10{power}") in printed.translate(FLATTEN)


@given(quantities())
def test_rendered_text_parses_back_to_the_same_quantity(quantity):
    source, _, options = quantity
    assert meaning(qtymark.render(source, **options), options) == meaning(source, options)


# What may follow digits, with all that could join the number or depend on it.
PIECES = """
m kg s h in ft min deg ° ' % ppm rok year lb psi Cal B dB kWh Kg e E e3 d-3 x x10 H7 k7 V3 / /2 /8 /s 1/2 ½ (2)
+ - +- +0.1 -0.1 .. ; = ^2 ^-1 2 000 metres metry billion
"""
tails = st.lists(
    st.tuples(st.sampled_from(["", " ", " "]), st.sampled_from(PIECES.split())).map("".join), min_size=1, max_size=3
)
numbers = st.builds(
    "{}{}{}".format,
    st.sampled_from(["", "-"]),
    st.sampled_from(["0", "1", "2", "3", "25"]) | digits,
    st.sampled_from(["", "", ".500", ",500"]) | st.builds("{}{}".format, st.sampled_from(".,"), digits),
)
profiles = st.fixed_dictionaries(
    {},
    optional={
        "locale": st.sampled_from(["pl", "de", "fr"]),
        "edition": st.sampled_from(["si", "iso", "pl-2020", "pl-1994"]),
        "per": st.sampled_from(["slash", "power", "fraction"]),
        "select": st.just("all"),
        "grouping": st.just(False),
        "tooltips": st.just(True),
        "labels": st.just(True),
    },
).map(lambda options: profile_for(checked_options(options)))


@settings(max_examples=1000)
@given(numbers, tails.map("".join) | units.map(" {}".format), profiles)
def test_the_short_cut_for_plain_values_changes_nothing(number, tail, profile):
    source = number + tail
    assert render_role(source, "qty", profile) == render_prepared(prepare_role(source, "qty", profile), source, "qty")


def test_a_plain_value_takes_the_short_cut():
    assert plain_value("12345.6 kg/m^3", profile_for({}))


decimals = st.builds("{}.{}".format, st.integers(0, 9999), st.text("0123456789", min_size=1, max_size=6))
roundings = st.builds(dict, places=st.integers(0, 4)) | st.builds(dict, figures=st.integers(1, 5))


@given(decimals, decimals.filter(Fraction), roundings, st.sampled_from(["as-typed", "scientific", "engineering"]))
def test_a_rounded_value_ends_with_its_uncertainty_and_holds_the_typed_one(typed, spread, rounding, notation):
    value, tolerance = statement_of(f"{typed} +- {spread} m", {**rounding, "notation": notation}).measures()
    assert last_place(value.number) == last_place(tolerance.number)
    assert abs(value_of(value.number) - Fraction(typed)) <= value_of(tolerance.number) > 0


@given(st.integers(0, 23), st.sampled_from([0, 30, 59]), st.integers(5800, 5999), st.integers(0, 1))
def test_rounding_a_time_carries(hours, minutes, hundredths, places):
    source = f"{hours} h {minutes} min {hundredths // 100}.{hundredths % 100:02} s"
    h, m, s = (value_of(part.number) for part in statement_of(source, {"places": places}).measures())
    assert max(m, s) < 60
    error = (h - hours) * 3600 + (m - minutes) * 60 + s - Fraction(hundredths, 100)
    assert abs(error) <= Fraction(1, 2 * 10**places)


@given(st.integers(1, 999), st.sampled_from([("kg", "lb"), ("m", "ft"), ("psi", "bar"), ("km/h", "m/s")]))
def test_a_conversion_is_right_to_two_figures(number, pair):
    source, target = pair
    (short,), (long,) = (
        statement_of(f"{number} {source}", {"convert": target, **more}).measures() for more in ({}, {"figures": 20})
    )
    assert abs(value_of(short.number) / value_of(long.number) - 1) <= Fraction(1, 20)
