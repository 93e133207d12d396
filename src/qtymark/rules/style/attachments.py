"""Information about a quantity that has been put into its unit."""

from collections.abc import Iterator

from qtymark.base.words import Words
from qtymark.rules.rule import rule
from qtymark.rules.style.sentence import Lapse, Sentence, in_sentences

_FRACTION = Words('"{typed}" puts the kind of fraction into the unit; say it in words, as in "a mass fraction of 5 %"')
_ATTACHED = Words('"{typed}" puts information into the unit; leave the symbol bare, and say the rest in words')

_RATIO = r"(?:%|‰|\bppm\b)"
_QUOTIENT = r"(?:[mwvV]/[mwvV]|wt/wt|vol/vol|W/[WV])"
_FRACTIONS = (
    rf"{_RATIO} ?(?:\({_QUOTIENT}\)|{_QUOTIENT}(?![\w/]))",
    rf"{_RATIO} (?:\(by $basis\)|by $basis)",
    rf"{_RATIO}(?: ?(?:wt|vol)\b| (?:obj|wag|mas)\.| ?\($basis\.?\))",
    r"(?<=[0-9(])(?: ?(?:wt|vol|mol|at)\.?| $basis) ?-?%",
)
_FORMULA = r"(?:[A-Z][a-z]?[0-9₀-₉]{0,2}){1,6}"


def _in_numerator(sentence: Sentence) -> Iterator[Lapse]:
    """30 ml H2O/kg, and 20 ml of water/kg."""
    substance = rf"(?:{_FORMULA}|$of(?: $word){{1,3}})"
    for found in sentence.find(rf"(?<=[0-9]) ?(?P<above>$word) {substance} ?/ ?(?P<below>$word)[²³]?(?![\w/])"):
        above, below = sentence.symbol(found["above"]), sentence.symbol(found["below"])
        if above and below and above.kind.id in ("gram", "litre", "mole", "tonne"):
            yield Lapse(found.start("above"), found.end(), _ATTACHED)


def _after_symbol(sentence: Sentence) -> Iterator[Lapse]:
    """5 Amax, 50 % RH, and 65 dB(A)."""
    for found in sentence.find(r"$start$number ?(?P<symbol>°?$word)_?(?:max|min|rms|eff|nom|abs|peak|pk|ₘₐₓ|ₘᵢₙ)\b"):
        ref = sentence.profile.lexicon.lookup(found["symbol"])
        # A symbol in lower case, as in "admin" and "gmin", needs two letters.
        is_sure = sentence.symbol(found["symbol"]) and len(found["symbol"]) > 1
        if (
            ref
            and (is_sure or found["symbol"] in "AVWNK")
            and not sentence.profile.lexicon.lookup(found[0].lstrip("0123456789., "))
        ):
            yield Lapse(*found.span(), _ATTACHED)
    for found in sentence.find(r"$start$number ?(?:% ?(?:RH|rH|r\.h\.)|dB ?\([ACZ]\)|dB[AC])(?!\w)"):
        yield Lapse(*found.span(), _ATTACHED)


@rule(
    "attached-information",
    "prose",
    {"5 % (m/m)": "a mass fraction of 5 %", "20 ml H2O/kg": "a water content of 20 ml/kg"},
    edition="iso",
)
@in_sentences("[0-9%‰]|ppm")
def attached_information(sentence: Sentence) -> Iterator[Lapse]:
    """A unit says nothing of what is measured. That goes into the name or the symbol of the quantity. This rule has
    the forms that `qualifier` leaves: `% (V/V)`, `wt%`, `% by mass`, `% RH`, `dB(A)`, and a substance inside a unit."""
    fractions = (
        Lapse(found.end() - len(found[0].lstrip()), found.end(), _FRACTION)
        for p in _FRACTIONS
        for found in sentence.find(p)
    )
    for lapse in (*fractions, *_in_numerator(sentence), *_after_symbol(sentence)):
        if not sentence.is_reported(lapse.start, lapse.end, "qualifier"):
            yield lapse
