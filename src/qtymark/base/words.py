"""Text that follows the reader's language. The code has the English, and `messages/` a catalogue for each other."""

import os
from functools import cache
from typing import NamedTuple

CATALOGUES = os.path.join(os.path.dirname(__file__), "messages")
_AS_IT_IS = "{text}"


class Words(NamedTuple):
    """A message. Give its English as a literal, by which the catalogues know it."""

    english: str
    values: tuple[tuple[str, object], ...] = ()

    def fill(self, **values: object) -> "Words":
        """Give values to `{name}` fields that have none yet. A value with words of its own follows the language."""
        return Words(self.english, (*values.items(), *self.values))

    def say(self, language: str) -> str:
        template = catalogue(language).get(self.english, self.english)
        said = {name: v.say(language) if isinstance(v, Words | Bilingual) else v for name, v in self.values}
        return template.format(**said) if said else template


class Bilingual(NamedTuple):
    """Text that comes from data, such as an edition's, with its translation."""

    en: str
    pl: str

    def say(self, language: str) -> str:
        return self.pl if language == "pl" else self.en


def verbatim(text: str) -> Words:
    return Words(_AS_IT_IS).fill(text=text)


@cache
def catalogue(language: str) -> dict[str, str]:
    """The translations into a language, by their English. A message that has none stays English."""
    path = os.path.join(CATALOGUES, f"{language}.po")
    if not os.path.isfile(path):
        return {}
    from babel.messages.pofile import read_po

    with open(path, "rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.string and not entry.fuzzy}
