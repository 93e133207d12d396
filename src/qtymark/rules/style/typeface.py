"""Symbols in italics. The fix would change markup, so there is none: end the emphasis, or use a role."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator

from qtymark.base.prose import Span
from qtymark.base.words import Words
from qtymark.rules.rule import rule
from qtymark.rules.style.sentence import Lapse, Sentence, Value, in_sentences

_ITALIC = Words('the unit of "{typed}" is in italics; set it upright')
_IN_ITALIC_TEXT = Words('"{typed}" takes italics from the text around it; set it upright, as a role does')

# Emphasis that opens right after a number, in any format.
_OPENS_AFTER_NUMBER = r"[0-9⁰¹²³⁴-⁹)]`?(?:[\s\\>]|&#?\w+;|</\w+>){0,40}(?:[*_]|<[ie]|[:{]emphasis)"


def _italic_units(sentence: Sentence) -> Iterator[tuple[Value, Span]]:
    """Each value whose unit starts in italics, with that stretch of italics."""
    italic = sorted(sentence.prose.italic)
    for value in sentence.values if italic else ():
        index = bisect_right(italic, value.symbol.start, key=lambda span: span.start)
        has_letters = any(map(str.isalpha, sentence.text[value.symbol.start : value.symbol.end]))
        if index and value.symbol.start < italic[index - 1].end and has_letters and value.unit.refs():
            yield value, italic[index - 1]


@rule("italic-symbol", "prose", {"5 *kg*": "5 kg"}, edition="iso")
@in_sentences(_OPENS_AFTER_NUMBER)
def italic_symbol(sentence: Sentence) -> Iterator[Lapse]:
    """A unit symbol is upright. An italic letter that may be a quantity is left alone: 2*m*, 3 *g*, or one that
    the paragraph uses again."""
    uses = Counter(sentence.text[start:end] for start, end in sentence.prose.italic)
    for value, italic in _italic_units(sentence):
        symbol = sentence.text[value.symbol.start : value.symbol.end]
        touches = value.digits.end == value.symbol.start
        may_be_quantity = len(symbol) == 1 and (touches or symbol == "g" or uses[symbol] > 1)
        if italic.start >= value.digits.end and not may_be_quantity:
            yield Lapse(*value.symbol, _ITALIC)


@rule("italic-value", "prose", {"*at most 5 kg*": "*at most* 5 kg"}, edition="iso")
@in_sentences()
def italic_value(sentence: Sentence) -> Iterator[Lapse]:
    """A unit symbol stays upright in italic text."""
    for value, italic in _italic_units(sentence):
        if italic.start < value.digits.end:
            yield Lapse(*value.symbol, _IN_ITALIC_TEXT)
