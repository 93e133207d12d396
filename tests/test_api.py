import pickle
from typing import Literal, get_args, get_origin, get_type_hints

import pytest
from helpers import rules, spaced, visible

import qtymark
from qtymark.base.keywords import Options
from qtymark.base.locales import PRESETS, locale_from_babel
from qtymark.base.options import OPTIONS


def test_importing_loads_no_host(run):
    def loaded_by(calls):
        return set(run("python", "-c", f"import sys, qtymark; {calls}; print(*sys.modules)").stdout.split())

    hosts = {"sphinx", "docutils", "markdown", "markdown_it", "mkdocs"}
    assert loaded_by("qtymark.render('5 kg'); qtymark.table('base')") & {*hosts, "qtymark.api"} == {"qtymark.api"}
    assert loaded_by("qtymark.check('5kg'); qtymark.check('5kg', 'rst')") & hosts == {"docutils", "markdown_it"}


def test_an_unreadable_quantity_raises_with_its_findings():
    with pytest.raises(qtymark.QuantityError, match="wrong case") as caught:
        qtymark.render("10 KPa")
    assert rules(pickle.loads(pickle.dumps(caught.value)).findings) == ["symbol-case"]


@pytest.mark.parametrize(
    ("options", "listed"),
    [
        ({"pre": "power"}, "locale, edition, per"),
        ({"per": "up"}, "as-typed, slash, power, fraction"),
        ({"edition": "pl-1966"}, "pl-2020, pl-2006, pl-1994, si"),
        ({"locale": "xx"}, "CLDR locale"),
        ({"ignore": ["plurals"]}, "plural, prefix-not-allowed"),
        ({"to": "pdf"}, "text, html, latex"),
        ({"places": 1, "figures": 2}, "not both"),
        ({"units": {"foo": {"definition": "2 foo"}}}, "defined by itself"),
        ({"units": {"kgm": {"definiton": "2 m"}}}, "names, definition, prefixes"),
    ],
)
def test_a_wrong_option_lists_the_right_ones(options, listed):
    with pytest.raises(qtymark.OptionError, match=listed):
        qtymark.render("5 m", **options)


def test_a_role_option_wins_over_the_call():
    assert spaced(qtymark.render("1.5 m/s [locale=pl, per=power]", per="slash")) == "1,5 m s⁻¹"


def test_own_units_are_typeset_named_and_converted():
    units = {"pal": {"names": {"en": "pallet", "pl": "paleta"}, "definition": "750 kg", "prefixes": True}, "szt": {}}
    assert rules(qtymark.validate("5 szt/h")) == ["unknown-unit"]
    assert qtymark.validate("5 szt/h", units=units, locale="pl") == []
    assert spaced(qtymark.render("2.00 kpal [convert=t]", units=units)) == "1500 t"
    assert spaced(qtymark.spell("5 pal", units=units, locale="pl")) == "5 palet"
    assert spaced(qtymark.render("2 pallets", units=units)) == "2 pal"
    assert qtymark.validate("30 psi", units=["psi"], locale="pl") == []


def test_a_form_whose_rule_is_off_is_typeset_but_not_rearranged():
    assert spaced(qtymark.render("1 W/m^2/K", ignore="double-solidus", per="power")) == "1 W/m²/K"
    assert qtymark.render("1,500 m", ignore="all") == "1,500 m"


def test_a_language_with_no_name_says_so():
    with pytest.raises(qtymark.QuantityError, match="CLDR has no name"):
        qtymark.spell("5 W/(m K)", locale="de")


@pytest.mark.parametrize("name", PRESETS)
def test_the_home_locales_agree_with_babel(name):
    assert locale_from_babel(name) == PRESETS[name]


def test_html_and_latex():
    html = qtymark.render("T_max = 1.5e3 degC", to="html", tooltips=True)
    assert spaced(visible(html)) == "T_max = 1.5 × 10³ °C"
    assert ">T</i>" in html
    assert 'title="degree Celsius"' in html
    assert qtymark.render("5 %", to="latex") == r"\mbox{\textup{5~\%}}"


def test_the_typed_keywords_are_the_options():
    hints = get_type_hints(Options)
    assert hints.keys() == OPTIONS.keys()
    for name, hint in hints.items():
        if get_origin(first := get_args(hint)[0]) is Literal:
            assert ", ".join(get_args(first)) == OPTIONS[name].values
