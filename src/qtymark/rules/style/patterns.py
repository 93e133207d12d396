"""Patterns with named pieces: `$number` and its kin, and the word lists of `words.toml`."""

import re
from functools import cache
from string import Template

from qtymark.base.files import read_data

_PIECES = {
    # Not the tail of a word, a clause number, a time or a path.
    "start": r"(?<![\w.,:/#§×-])",
    "number": r"[0-9]{1,15}(?: [0-9]{3}(?![0-9])){0,8}(?:[.,][0-9]{1,15}(?:(?<=[0-9]{3}) [0-9]{1,3}(?![0-9])){0,8})?",
    # Not the head of a word or of a longer number.
    "end": r"(?![\w]|[.,:/-][0-9])",
    "plus_minus": r"(?:±|\+/?[-−])",
    "word": r"[^\W\d_²³¹]{1,24}",
}
_NOTHING = "(?!)"


@cache
def _lists(language: str) -> dict[str, frozenset[str]]:
    data = read_data("rules", "style", "words.toml")
    return {name: frozenset(by_language.get(language, "").split()) for name, by_language in data.items()}


def word_list(name: str, language: str) -> frozenset[str]:
    return _lists(language)[name]


@cache
def compiled(template: str, language: str) -> re.Pattern[str]:
    """The pattern for one language. A list matches its words whole, in any case."""
    lists = {
        name: rf"(?<!\w)(?i:{'|'.join(sorted(words))})(?!\w)" if words else _NOTHING
        for name, words in _lists(language).items()
    }
    return re.compile(Template(template).substitute(_PIECES | lists))
