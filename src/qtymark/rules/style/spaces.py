"""What stands between a number and its unit."""

from collections.abc import Iterator

from qtymark.base.words import Words
from qtymark.rules.rule import rule
from qtymark.rules.style.sentence import Lapse, Sentence, in_sentences

_NO_SPACE = Words('"{typed}" lacks a space before its unit; write "{right}"')
_BREAKABLE = Words('a line may break inside "{typed}"; write it with no-break spaces')
_HYPHEN = Words('"{typed}" has a hyphen before a symbol; write "{right}"')


@rule("data-space", "prose", {"16MB": "16 MB"}, select="data-space")
@in_sentences()
def data_space(sentence: Sentence) -> Iterator[Lapse]:
    """A space stands before bits, bytes, bauds and ‰ too, though no act speaks of them. A bare B or b is left alone,
    as it may be billions or a label."""
    for _, unit, digits, symbol in sentence.values:
        ref = unit.factors[0].ref
        is_data = ref is not None and "binary" in ref.kind.traits and len(ref.symbol) > 1
        if (is_data or (ref and ref.stem in ("Bd", "‰"))) and digits.end == symbol.start:
            yield Lapse(digits.end, symbol.start, _NO_SPACE, " ", safe=True)


@rule("breakable-space", "prose", {"10 kg": "10\u00a0kg"}, select="breakable-space")
@in_sentences()
def breakable_space(sentence: Sentence) -> Iterator[Lapse]:
    """Every space inside a value is a no-break space. The fix puts in U+00A0, or U+202F where `space` is narrow."""
    for _, _, digits, symbol in sentence.values:
        for position in range(digits.start, symbol.end):
            if sentence.typed[position] in " \u2009":
                yield Lapse(position, position + 1, _BREAKABLE, sentence.profile.space, safe=True)


@rule("hyphen-symbol", "prose", {"a 25-kg sphere": "a 25 kg sphere"}, edition="iso")
@in_sentences()
def hyphen_symbol(sentence: Sentence) -> Iterator[Lapse]:
    """A value that serves as an adjective keeps its space. Only a name takes a hyphen: a 35-millimetre film."""
    for found in sentence.find(r"$start(?P<number>$number)[-‐‑](?P<symbol>°?$word)(?=[²³]? $word)"):
        before = sentence.word_before(found.start())
        ref = sentence.symbol(found["symbol"])
        # One letter may be a part of a name, as in 4-H and 2-d.
        is_sure = len(found["symbol"]) > 1 or (found["symbol"] in "mgslLVW" and sentence.lists("article", before))
        if ref and "binary" not in ref.kind.traits and is_sure and not sentence.lists("label", before):
            yield Lapse(*found.span(), _HYPHEN, "{number} {symbol}".format_map(found))
