"""Mathematical signs, and the spaces beside them."""

import re
from collections.abc import Iterator
from itertools import pairwise

from qtymark.base.words import Words
from qtymark.rules.rule import rule
from qtymark.rules.style.sentence import Lapse, Sentence, in_sentences

_KEYBOARD = Words('"{typed}" has a keyboard\'s stand-in for a sign; write "{right}"')
_DOT = Words('"{typed}" multiplies numbers with a dot; write "{right}"')
_PARTED = Words('a space parts the sign of "{typed}" from its number; write "{right}"')
_CRAMPED = Words('the sign in "{typed}" needs a space on each side; write "{right}"')
_FUNCTION = Words('"{typed}" is not the international symbol of this function; write "{right}"')

_PROPER = {">=": "≥", "<=": "≤", "+-": "±", "+/-": "±", "+/−": "±"}
_FUNCTIONS = {"tg": "tan", "ctg": "cot", "cotg": "cot", "arctg": "arctan", "arcctg": "arccot"}
# A quantity symbol is one letter, perhaps after Δ. After these signs it is an option or a part of an address.
_VARIABLE = r"(?<![\w?&/=.$$-])Δ?[^\W\d_]"
_LAST_NUMBER = re.compile(r"(?<![^\WxX])[0-9]+\Z")


def _starts_value(sentence: Sentence, position: int) -> bool:
    """True before a number that has a unit, or shares one."""
    found = sentence.has_at(position, r"\(?[-−+]?[0-9]")
    return found is not None and any(quantity.end > found.end() for quantity in sentence.touching(*found.span()))


def _ends_operand(sentence: Sentence, position: int) -> bool:
    """True after a value, or after a number that is not the tail of a name such as H0."""
    return position in sentence.value_by_end or bool(
        _LAST_NUMBER.search(sentence.text, max(position - 30, 0), position)
    )


@rule(
    "keyboard-sign",
    "prose",
    {">= 5 mm": "≥ 5 mm", "5 mm x 8 mm": "5 mm × 8 mm", "9 kV +/- 1 kV": "9 kV ± 1 kV"},
    edition="iso",
)
@in_sentences()
def keyboard_sign(sentence: Sentence) -> Iterator[Lapse]:
    """A value has ≥, ≤, ± and ×, and not what a keyboard offers for them. A role makes these changes itself."""
    for found in sentence.find(r"(?P<before> ?)(?P<sign>(?<![<>=!-])[<>]=|\+/?-|\+/−) ?"):
        if _starts_value(sentence, found.end()) and not sentence.is_reported(*found.span(), "shared-unit"):
            sign = _PROPER[found["sign"]]
            if _ends_operand(sentence, found.start()):
                yield Lapse(*found.span(), _KEYBOARD, f" {sign} ", safe=True)
            else:
                is_tolerance_alone = sign == "±" and not sentence.has_at(max(found.start() - 1, 0), _VARIABLE)
                right = sign if is_tolerance_alone else f"{sign} "
                yield Lapse(found.start("sign"), found.end(), _KEYBOARD, right, safe=True)
    for found in sentence.find(r" [xX*] |[xX]"):
        is_mended = any(sentence.is_reported(*found.span(), name) for name in ("shared-unit", "number-format"))
        if _ends_operand(sentence, found.start()) and _starts_value(sentence, found.end()) and not is_mended:
            # After a bare number the x may be a variable, or mean "times" of a solution.
            yield Lapse(*found.span(), _KEYBOARD, " × ", safe=found.start() in sentence.value_by_end)
    for found in sentence.find(r"$start(?P<mantissa>$number) ?[xX*] ?(?P<power>10⁻?[⁰¹²³⁴-⁹]+)"):
        if not sentence.touching(*found.span()):
            yield Lapse(*found.span(), _KEYBOARD, "{mantissa} × {power}".format_map(found))


@rule("times-dot", "prose", {"2,5 · 10³ m": "2,5 × 10³ m"}, edition="iso")
@in_sentences()
def times_dot(sentence: Sentence) -> Iterator[Lapse]:
    """Numbers are multiplied with ×. An edition that itself prints a dot there is left alone."""
    pattern = r"$start(?P<first>$number) ?[·⋅∙] ?(?P<second>$number)(?P<power>[⁻⁰¹²³⁴-⁹]*)"
    for found in sentence.find(pattern) if sentence.profile.times == "×" else ():
        # Between two plain integers a dot is as likely to part the items of a list.
        if found["power"] or not (found["first"] + found["second"]).replace(" ", "").isdigit():
            yield Lapse(*found.span(), _DOT, "{first} × {second}{power}".format_map(found))


def _signs_of_values(sentence: Sentence) -> Iterator[Lapse]:
    """A sign with nothing to its left that it could act on: cool it to − 18 °C."""
    for found in sentence.find(r"(?:(?P<word>$before_value) |[(=<>≤≥] ?|\A)(?P<sign>[−+±–-]) (?=[0-9])"):
        is_punctuation = not found["word"] and found["sign"] in "–-"
        # Annex B of the Directives itself prints "a tolerance of + 5 %".
        is_in_words = sentence.word_before(found.start()) == "tolerance" and sentence.has_at(found.end(), "$number ?%")
        if _starts_value(sentence, found.end()) and not is_punctuation and not is_in_words:
            sign = "−" if found["sign"] in "–-" else found["sign"]
            yield Lapse(found.start("sign"), found.end(), _PARTED, sign, safe=sign == found["sign"])


def _operators(sentence: Sentence) -> Iterator[Lapse]:
    relation = rf"(?P<variable>{_VARIABLE}) ?(?P<sign>[=<>≤≥≈≠±]) ?(?P<number>[-−+]?$number)(?![.,:/-][0-9])"
    for found in sentence.find(relation):
        right = f"{found['variable']} {found['sign']} {sentence.typed[slice(*found.span('number'))]}"
        is_unit = found.end("variable") in sentence.value_by_end
        if len(right) > len(found[0]) and not is_unit:
            # Z=5 mm may be the argument of a command.
            safe = found.end() in sentence.value_by_last_digit and found["sign"] != "="
            yield Lapse(*found.span(), _CRAMPED, right, safe=safe)
    for found in sentence.find(r"(?P<before> ?)(?P<sign>[±×=<>≤≥≈])(?P<after> ?)"):
        follows_value = found.start() in sentence.value_by_end and sentence.has_at(found.end(), "[0-9]")
        if (found["before"] and found["after"]) or not (follows_value or _starts_value(sentence, found.end())):
            continue
        if _ends_operand(sentence, found.start()):
            if not sentence.is_reported(*found.span(), "shared-unit"):
                yield Lapse(*found.span(), _CRAMPED, f" {found['sign']} ", safe=True)
        elif found["sign"] in "<>≤≥" and not found["after"] and (found["before"] or found.start() == 0):
            yield Lapse(*found.span("sign"), _CRAMPED, f"{found['sign']} ", safe=True)
    for first, second in pairwise(sentence.values):
        # With a space before it, the plus is the sign of a deviation.
        if second.digits.start <= first.symbol.end + 1 and sentence.has_at(first.symbol.end, r"\+[0-9]"):
            yield Lapse(first.symbol.end, first.symbol.end + 1, _CRAMPED, " + ")


@rule("sign-space", "prose", {"d>4 mm": "d > 4 mm", "at − 18 °C": "at −18 °C"}, edition="iso")
@in_sentences()
def sign_space(sentence: Sentence) -> Iterator[Lapse]:
    """A sign between two operands has a space on each side. The sign of a number touches it."""
    yield from _signs_of_values(sentence)
    yield from _operators(sentence)


@rule("function-symbol", "prose", {"tg φ": "tan φ"}, edition="iso")
@in_sentences("tg")
def function_symbol(sentence: Sentence) -> Iterator[Lapse]:
    """The tangent is tan and the cotangent cot, in any language. Formulas are not searched."""
    for found in sentence.find(rf"\b(?:{'|'.join(_FUNCTIONS)})(?= ?[α-ω(]| [0-9]| [a-z]\b(?! \w))"):
        yield Lapse(*found.span(), _FUNCTION, _FUNCTIONS[found[0]])
