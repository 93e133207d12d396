"""Compound names in English, as section 5.3 of the SI Brochure builds them."""

from qtymark.syntax.tree import Exponent, Factor
from qtymark.units.names.vocabulary import Count, Vocabulary, language_data

_BEFORE = {2: "square", 3: "cubic"}
_AFTER = {2: "squared", 3: "cubed"}


def english_name(powers: list[Factor], vocabulary: Vocabulary, count: Count, *, american: bool) -> str:
    if not powers:
        return number_forms(vocabulary.names("one")[0])[0]
    above = [factor for factor in powers if factor.exponent > 0]
    below = [factor for factor in powers if factor.exponent < 0]
    plural = count not in (None, "one")
    if above:
        name = _product(above, vocabulary, plural)
        name += f" per {_product(below, vocabulary, below[0].is_number)}" if below else ""
    else:
        name = f"reciprocal {_product(below, vocabulary, plural)}"
    return americanise(name) if american else name


def number_forms(name: str) -> tuple[str, str]:
    singular, _, plural = name.partition("/")
    return singular, plural.partition("/")[0] or singular + "s"


def americanise(name: str) -> str:
    for british, american in language_data("en")["american"].items():
        name = name.replace(british, american)
    return name


def _product(factors: list[Factor], vocabulary: Vocabulary, plural: bool) -> str:
    words = []
    for factor in factors:
        name = vocabulary.name(factor.ref) if factor.ref else None
        word = number_forms(name)[plural and factor is factors[-1]] if name else str(factor.base)
        is_length = factor.ref is not None and "length" in factor.ref.kind.traits
        words.append(_raised(word, max(factor.exponent, -factor.exponent), is_length))
    return " ".join(words)


def _raised(word: str, exponent: Exponent, is_length: bool) -> str:
    if exponent == 1:
        return word
    if exponent in (2, 3):
        return f"{_BEFORE[int(exponent)]} {word}" if is_length else f"{word} {_AFTER[int(exponent)]}"
    return f"{word} to the power {exponent}"
