"""Words where a value has figures and symbols."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from qtymark.base.words import Words
from qtymark.rules.rule import rule
from qtymark.rules.style.sentence import Lapse, Sentence, in_sentences
from qtymark.syntax.tree import Statement, Unit
from qtymark.typeset.statements import source_text

_NUMERAL = Words('"{typed}" spells out its number; write figures and a symbol')
_NAME = Words('"{typed}" has a name after its figures; write "{right}"')
_NAME_NO_SYMBOL = Words('"{typed}" has a name after its figures; write the symbol of a permitted unit')
_MIXED = Words('"{typed}" mixes words with symbols; write the unit all in symbols, or all in words')
_MIXED_SYMBOLS = Words('"{typed}" mixes words with symbols; write "{right}"')

# Drafters count these as they count anything else, and the names of the last three are everyday words.
_COUNTED = frozenset({"day", "revolution", "bit", "byte", "are", "barn", "bar"})
# Everyday words too, so the scanner passes them by; Annex B of the Directives names them as faults.
_CLIPPED = {"amp": "A", "amps": "A", "lit": "l"}
_TIMES = frozenset({"second", "minute", "hour", "day"})


def _named_unit(sentence: Sentence, position: int) -> Unit | None:
    """The unit whose name starts here, if it measures something. With a capital, Newton is a person."""
    word = sentence.has_at(position, "$word")
    if word is None or not word[0].islower() or sentence.profile.lexicon.lookup(word[0]):
        return None
    unit = sentence.profile.name_reader.read_at(sentence.text, position)
    if unit is None or not unit.refs() or sentence.has_at(unit.end, r"[-'’]\w"):
        return None
    kind = unit.refs()[0].kind
    is_length = "length" in kind.traits and kind.instead and "homonym" not in kind.traits
    return unit if is_length or kind.id in sentence.profile.edition.standings else None


def _in_symbols(sentence: Sentence, unit: Unit) -> str | None:
    """None for a unit that the edition lacks, and for "degrees", which may be of angle or of temperature."""
    if all(
        ref.symbol and sentence.profile.lexicon.standing(ref) and "angle" not in ref.kind.traits for ref in unit.refs()
    ):
        return source_text(Statement((unit._replace(named=False),)), sentence.profile)
    return None


def _is_sure_symbol(sentence: Sentence, found: re.Match[str], group: str) -> bool:
    """One letter or all capitals may name something, as in "two V belts"; there the value must visibly end."""
    word = found[group]
    if not sentence.symbol(word):
        return False
    may_name = (len(word) == 1 and word.isalpha()) or (word.isupper() and word.isascii())
    return not may_name or bool(sentence.has_at(found.end(group), r"[²³]|/\w|[.,;:)](?!\w)|\Z| $after_value"))


@rule("spelled-number", "prose", {"six kg": "6 kg", "five metres": "5 m"}, edition="iso")
@in_sentences("$numeral")
def spelled_number(sentence: Sentence) -> Iterator[Lapse]:
    """A value is written in figures. Durations in words, such as "two hours", and "one metre" are left alone."""
    for found in sentence.find(r"(?P<numeral>$numeral(?:[ -](?:$numeral|$scale)){0,4}) (?P<symbol>%|°?$word)"):
        unit = _named_unit(sentence, found.start("symbol"))
        if _is_sure_symbol(sentence, found, "symbol") and not sentence.has_at(found.end(), r"[-'’(]|\.\w"):
            yield Lapse(*found.span(), _NUMERAL)
        elif (
            unit and found["numeral"].lower() != "one" and unit.refs()[0].kind.id not in {*_COUNTED, *_TIMES, "degree"}
        ):
            yield Lapse(found.start(), unit.end, _NUMERAL)


@rule("spelled-unit", "prose", {"5 metres": "5 m", "30 minutes": "30 min"}, edition="iso")
@in_sentences()
def spelled_unit(sentence: Sentence) -> Iterator[Lapse]:
    """Figures go with a symbol. Days, years, bits and bytes may be counted in words, and so may a unit in an
    adjective: a 35-millimetre film."""
    for found in sentence.find(
        rf"$start(?P<number>$number) (?P<name>{'|'.join(_CLIPPED)})(?=[.,;:)]|\Z| $after_value)"
    ):
        if not sentence.touching(*found.span()):
            yield Lapse(*found.span(), _NAME, f"{found['number']} {_CLIPPED[found['name']]}")
    for found in sentence.find(r"(?<![\w.,:/#§])(?P<number>$number) (?=[^\W\d])"):
        unit = _named_unit(sentence, found.end())
        if unit is None or unit.refs()[0].kind.id in _COUNTED or sentence.touching(found.end(), unit.end):
            continue
        is_idiom = unit.refs()[0].kind.id == "degree" and sentence.has_at(unit.end, " $of")
        if not is_idiom and not sentence.lists("label", sentence.word_before(found.start())):
            symbols = _in_symbols(sentence, unit)
            number = sentence.typed[found.start() : found.end()]
            yield Lapse(found.start(), unit.end, _NAME if symbols else _NAME_NO_SYMBOL, symbols and number + symbols)


class _Side(NamedTuple):
    """The unit above or below the line of a quotient. `symbols` is None if it has none that may be written."""

    kind: str
    is_name: bool
    end: int
    symbols: str | None


def _side(sentence: Sentence, position: int, *, one_letter: bool) -> _Side | None:
    if unit := _named_unit(sentence, position):
        return _Side(unit.refs()[0].kind.id, True, unit.end, _in_symbols(sentence, unit))
    found = sentence.has_at(position, r"(?P<symbol>°?$word)[²³]?")
    if found and (ref := sentence.symbol(found["symbol"])) and (one_letter or len(found[0]) > 1):
        return _Side(ref.kind.id, False, found.end(), found[0])
    return None


def _is_mixed(sentence: Sentence, above: _Side, joint: str, below: _Side) -> bool:
    if joint != "/":
        return not (above.is_name and below.is_name)
    # "Minutes/seconds" and "grams/kilograms" offer a choice.
    is_choice = above.kind == below.kind or {above.kind, below.kind} <= _TIMES
    is_path = sentence.has_at(below.end, r"/|\.\w")
    return (above.is_name or below.is_name) and not is_choice and not is_path


@rule("mixed-quotient", "prose", {"80 km per hour": "80 km/h", "in kilometres/hour": "in km/h"}, edition="iso")
@in_sentences("$per|/")
def mixed_quotient(sentence: Sentence) -> Iterator[Lapse]:
    """The word "per" goes with names and the solidus with symbols, also where no number comes first. A divisor that
    is no unit, as in "5 kg per person", is left alone, and so is a year."""
    for found in sentence.find(r"(?:(?<![^ (\[0-9])|(?<=/)(?=°?$word[²³]? ))°?$word[²³]?(?P<joint> $per |/)"):
        above = _side(sentence, found.start(), one_letter=found.start("joint") in sentence.value_by_end)
        below = _side(sentence, found.end(), one_letter=True)
        if not (above and below and _is_mixed(sentence, above, found["joint"], below)):
            continue
        if sentence.is_reported(found.start(), below.end, "mixed-name"):
            continue
        # A second solidus or a product below the line would need brackets.
        divides_again = sentence.text.endswith("/", 0, found.start()) or sentence.has_at(below.end, " $per|/")
        if not above.is_name and below.symbols and below.symbols.isalnum() and not divides_again:
            yield Lapse(found.start(), below.end, _MIXED_SYMBOLS, f"{above.symbols}/{below.symbols}")
        else:
            yield Lapse(found.start(), below.end, _MIXED)
