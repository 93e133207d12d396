"""Each catalogue has every message, and a new language is one file."""

import re
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_dir

import qtymark
from qtymark.base import words

LANGUAGES = [path.stem for path in Path(words.CATALOGUES).glob("*.po")]


def fields(message):
    return set(re.findall(r"\{(\w+)[^{}]*\}", message))


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_catalogue_has_the_messages_of_the_code_and_their_fields(language):
    in_code = {found[2] for found in extract_from_dir(Path(qtymark.__file__).parent, keywords={"Words": None})}
    translations = {english: said for english, said in words.catalogue(language).items() if english}
    assert translations.keys() == in_code
    assert [english for english, said in translations.items() if fields(english) != fields(said)] == []


def test_a_third_language_is_one_file(tmp_path, monkeypatch):
    entry = r'msgid "\"{typed}\" lacks a space before its unit; write \"{right}\""'
    (tmp_path / "is.po").write_text(f'{entry}\nmsgstr "bil vantar í {{typed}}: {{right}}"\n', encoding="utf-8")
    monkeypatch.setattr(words, "CATALOGUES", str(tmp_path))
    monkeypatch.setattr(words, "catalogue", words.catalogue.__wrapped__)
    translated, untranslated = qtymark.check("Hann er 10kg, eða 5 Kg.", locale="is")
    assert translated.message == "bil vantar í 10kg: 10 kg"
    assert "has the wrong case" in untranslated.message


def test_braces_in_a_value_stay_text():
    message = words.Words("{one} {other}").fill(one="{other}").fill(one="late", other=words.verbatim("{0}"))
    assert message.say("pl") == "{other} {0}"
