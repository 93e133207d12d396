"""Text that exists in both message languages."""

from typing import NamedTuple


class Words(NamedTuple):
    en: str
    pl: str

    def say(self, language: str) -> str:
        return self.pl if language == "pl" else self.en

    def fill(self, **values: object) -> "Words":
        """Fill in `{name}` fields. A value that is itself `Words` follows the language."""

        def filled(language: str) -> str:
            said = {key: v.say(language) if isinstance(v, Words) else v for key, v in values.items()}
            return self.say(language).format(**said)

        return Words(filled("en"), filled("pl"))


def verbatim(text: str) -> Words:
    return Words(text, text)
