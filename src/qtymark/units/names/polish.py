"""Compound names in Polish, built as § 17 of the regulation prescribes."""

from typing import NamedTuple

from qtymark.syntax.tree import Exponent, Factor
from qtymark.units.names.declension import decline, is_feminine, paradigm
from qtymark.units.names.vocabulary import Count, Vocabulary, language_data


class _Part(NamedTuple):
    name: str
    exponent: Exponent
    unit_id: str = ""
    is_length: bool = False
    scale: str = ""


def polish_name(powers: list[Factor], vocabulary: Vocabulary, count: Count, case: str) -> str:
    if not powers:
        return decline(vocabulary.names("one")[0], None, case)
    above = _parts([factor for factor in powers if factor.exponent > 0], vocabulary)
    below = _parts([factor for factor in powers if factor.exponent < 0], vocabulary)
    square_first = vocabulary.lexicon.edition.typography.get("square-first", False)
    if not above:
        above, below = below, []
    # Only the first name agrees with the number: 5 kilogramów razy metr.
    name = " razy ".join(
        _phrase(part, count if index == 0 else None, case if index == 0 else "nominative", square_first)
        for index, part in enumerate(above)
    )
    divisors = [_phrase(part._replace(exponent=-part.exponent), None, "accusative", square_first) for part in below]
    if divisors:
        name += " na " + " i ".join(filter(None, (", ".join(divisors[:-1]), divisors[-1])))
    return name


def _parts(factors: list[Factor], vocabulary: Vocabulary) -> list[_Part]:
    """Names of the factors, with those that make one word joined by "o"."""
    grammar = vocabulary.data["grammar"]
    parts: list[_Part] = []
    scale = ""
    for factor in factors:
        if factor.is_number:
            scale = str(factor.base)
            continue
        ref = factor.ref
        name = vocabulary.name(ref) if ref else None
        if ref is None or name is None:
            # The slash marks a fixed form.
            parts.append(_Part(f"{factor.base}/{factor.base}", factor.exponent, scale=scale))
        else:
            parts.append(_Part(name, factor.exponent, ref.kind.id, "length" in ref.kind.traits, scale))
        scale = ""
    leading, trailing = grammar["leading"].split(), grammar["trailing"].split()
    joins = (
        len(parts) > 1
        and all(abs(part.exponent) == 1 and not part.scale for part in parts)
        and all(part.unit_id in leading for part in parts[:-1])
        and all(part.unit_id in trailing for part in parts[1:])
    )
    if joins:
        word = "".join(combining_form(part.name) for part in parts[:-1]) + parts[-1].name
        return [_Part(word, parts[0].exponent)]
    return parts


def combining_form(name: str) -> str:
    return name.removesuffix("a") + "o"


def _phrase(part: _Part, count: Count, case: str, square_first: bool) -> str:
    name, exponent = part.name, part.exponent
    if part.scale:
        return f"{part.scale} {_phrase(part._replace(scale=''), 'many', case, square_first)}"
    if exponent == 1:
        return decline(name, count, case)
    if part.is_length and exponent in (2, 3):
        stem = "kwadratow" if exponent == 2 else "sześcienn"
        return decline(f"{name} {stem}{'a' if is_feminine(name) else 'y'}", count, case)
    if exponent == 2 and square_first and "/" not in name:
        return f"{decline('kwadrat', count, case)} {paradigm(name)[1]}"
    return f"{decline(name, count, case)} {'kwadrat' if exponent == 2 else _power(exponent)}"


def _power(exponent: Exponent) -> str:
    ordinals = language_data("pl")["grammar"]["ordinals"].split()
    size = max(exponent, -exponent)
    word = ordinals[size - 1] if isinstance(size, int) and size <= len(ordinals) else str(size)
    return f"do potęgi {'minus ' if exponent < 0 else ''}{word}"
