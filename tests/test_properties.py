import re

from hypothesis import given
from hypothesis import strategies as st

import qtymark
from qtymark.base.characters import FLATTEN
from qtymark.documents.options import profile_for
from qtymark.documents.roles import prepare_role, render_role
from qtymark.syntax.sharing import share_units
from qtymark.typeset.statements import typeset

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
    ["{a} {u}", "{a}..{b} {u}", "{a} +- {p} {u}", ">= {a} {u}", "x_0 = {a} {u}", "{a}; {b} {u}", "{a}"]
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


def meaning(source, options):
    statement = share_units(prepare_role(source, "qty", profile_for(options)).statement)
    return [
        (
            series.kind,
            series.comparator,
            m.number[:5],
            m.unit and sorted((f.ref.symbol, f.exponent) for f in m.unit.powers()),
        )
        for series in statement.series()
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


@given(quantities())
def test_the_short_cut_for_plain_values_changes_nothing(quantity):
    source, _, options = quantity
    profile = profile_for(options)
    assert render_role(source, "qty", profile).runs == typeset(prepare_role(source, "qty", profile).statement, profile)
