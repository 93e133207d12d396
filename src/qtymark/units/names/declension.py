"""Declines Polish nouns and adjectives by the endings in `data/pl.toml`."""

from functools import lru_cache

from qtymark.base.options import CASES
from qtymark.units.names.vocabulary import Count, language_data

_PLURAL = len(CASES)
_GENITIVE = CASES.index("genitive")
_GOVERNED_BY_NUMERAL = ("nominative", "accusative", "vocative")


@lru_cache(1024)
def paradigm(name: str) -> tuple[str, ...]:
    """The fourteen forms of a name. Words after the noun and its adjectives stay as they are."""
    data = language_data("pl")
    head, *rest = name.split(" ")
    if rest and head.endswith("owana"):
        # An adjective that comes first: zunifikowana jednostka masy atomowej.
        pairs = zip(_forms(head, data["adjectives"]), paradigm(" ".join(rest)), strict=True)
        return tuple(" ".join(pair) for pair in pairs)
    parts = [_forms(part, data["nouns"]) for part in head.split("-")]
    if head in data["grammar"]["invariable"] or not all(parts):
        return (name,) * 2 * _PLURAL
    if head.endswith(tuple(data["grammar"]["genitive-in-u"])):
        parts[-1][_GENITIVE] = parts[-1][_GENITIVE][:-1] + "u"
    columns = [["-".join(forms) for forms in zip(*parts, strict=True)]]
    while rest and rest[0] != "na" and rest[0].islower() and (adjective := _forms(rest[0], data["adjectives"])):
        columns.append(adjective)
        rest.pop(0)
    forms = [" ".join((*words, *rest)) for words in zip(*columns, strict=True)]
    accusative = CASES.index("accusative")
    if columns[0][accusative] == columns[0][_GENITIVE] and not is_feminine(name):
        # An animate noun takes its adjective into the genitive: konia mechanicznego.
        forms[accusative] = forms[_GENITIVE]
    return tuple(forms)


def _forms(word: str, endings: dict[str, str]) -> list[str]:
    for cut in range(len(word)):
        if word[cut:] in endings:
            return [word[:cut] + ending for ending in endings[word[cut:]].split()]
    return []


def is_feminine(name: str) -> bool:
    return name.partition(" ")[0].partition("-")[0].endswith(("a", "ść"))


def decline(name: str, count: Count, case: str) -> str:
    """The form that a number of this class, in this case, calls for."""
    if "/" in name:
        # An author's own forms: for 1, 2, 5 and 1,5.
        forms = name.split("/")
        return forms[min(("one", "few", "many", "fraction").index(count or "one"), len(forms) - 1)]
    direct = case in _GOVERNED_BY_NUMERAL
    uncounted = name in language_data("pl")["grammar"]["uncounted"]
    if uncounted and count not in (None, "one") and (direct or case == "genitive" or count == "fraction"):
        return name
    if count == "fraction":
        return paradigm(name)[_GENITIVE]
    if count == "many" and direct:
        return paradigm(name)[_PLURAL + _GENITIVE]
    return paradigm(name)[CASES.index(case) + (0 if count in (None, "one") else _PLURAL)]
