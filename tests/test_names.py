import re

import pytest

import qtymark
from qtymark.base.options import CASES
from qtymark.documents.options import profile_for
from qtymark.units.catalogue import catalogue
from qtymark.units.editions.edition import words_of
from qtymark.units.editions.loader import load_edition
from qtymark.units.names.declension import paradigm
from qtymark.units.names.vocabulary import language_data

ROWS_1994 = [row for name in ("annex-1.4", "annex-3") for row in load_edition("pl-1994").tables[name]["rows"]]
COMPOUND_1994 = {
    row["symbol"]: words_of(row["name"]).pl for row in ROWS_1994 if re.search(r"[/·^]|^1$|[AW]h|VA", row["symbol"])
}
TAGS = ("nom", "gen", "dat", "acc", "inst", "loc", "voc")


@pytest.mark.parametrize(("symbols", "printed"), COMPOUND_1994.items())
def test_rules_give_each_compound_name_of_1994(symbols, printed):
    first, *others = printed.partition("^")[0].split(", ")
    for symbol in symbols.split(", "):
        assert qtymark.spell(symbol, locale="pl", edition="pl-1994") == first
    for name in (first, *others) if symbols != "1" else ():
        assert qtymark.spell(name, locale="pl", edition="pl-1994") == first


def test_forms_agree_with_morfeusz():
    morfeusz = pytest.importorskip("morfeusz2").Morfeusz()
    entries = language_data("pl")["units"].values()
    names = {name for entry in entries for name in ([entry] if isinstance(entry, str) else entry)}
    # To Morfeusz tor is only a track, rad is radium and Dalton a surname; "jeden" is never declined as a unit.
    names -= {"jeden", "tor", "rad", "dalton"}
    names |= {"metr kwadratowy", "metr sześcienny", "mila kwadratowa", "kwadrat"}
    disagreements, checked = [], 0
    for name in names:
        for position, lemma in enumerate(name.split()):
            ours = [form.split()[position] for form in paradigm(name)]
            lemmas = {
                entry[2][1] for entry in morfeusz.analyse(lemma) if entry[2][2].startswith(("subst:sg:nom", "adj"))
            }
            theirs = [(form, re.split("[:.]", tag)) for base in lemmas for form, _, tag, *_ in morfeusz.generate(base)]
            for index, form in enumerate(ours) if theirs and len(set(ours)) > 1 and "-" not in lemma else ():
                wanted = {"pl" if index >= len(TAGS) else "sg", TAGS[index % len(TAGS)]}
                checked += 1
                if not any(form == known and wanted <= set(tags) for known, tags in theirs):
                    disagreements.append((form, *wanted))
    assert checked > 1000
    assert not disagreements, str(sorted(disagreements))


@pytest.mark.parametrize("locale", ["pl", "en", "en-US"])
def test_every_name_reads_back_in_every_form(locale):
    lexicon = profile_for({"locale": locale}).lexicon
    symbols = [lexicon.ref(unit_id).symbol for unit_id in lexicon.edition.standings]
    for symbol in [*filter(None, symbols), "kPa", "μm^3", "kW h/m^2", "N m", "J/(kg K)", "MiB"]:
        for number in ("1", "2", "5", "0.5"):
            for case in CASES if locale == "pl" else CASES[:1]:
                source = f"{number} {symbol}"
                words = qtymark.spell(source, locale=locale, case=case)
                expected = qtymark.render(source.replace("kW h", "kWh"), locale=locale)
                assert qtymark.render(words, locale=locale).replace("kW\u00a0h", "kWh") == expected, words


@pytest.mark.parametrize("language", ["pl", "en"])
def test_every_defined_unit_has_a_name(language):
    defined = {unit_id for unit_id, kind in catalogue().units.items() if kind.equals or "base" in kind.traits}
    assert defined <= language_data(language)["units"].keys()
