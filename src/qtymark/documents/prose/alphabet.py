"""The pieces that the scanner's patterns are made of."""

import re

RAISED_DIGIT = "[⁰¹²³⁴-⁹]"
LETTER = r"[^\W\d_º⁰¹²³⁴-⁹½¼¾π]"
# Letters up to the x of 10mmx20mm, with the formula in kgCO2e or mH2O.
_LETTERS = rf"(?:(?![xX][0-9]){LETTER}[\u0300-\u036f]?){{1,24}}(?:(?<=CO)2(?:eq?)?|(?<=H)2O|(?<=M)[☉⊙])?"
TOKEN = rf"[%‰℃℉]|m?[°º]{LETTER}{{0,9}}|{_LETTERS}"
PLUS_MINUS = r" ?(?:±|\+/?-) ?"
TIMES = r"[xX×]| [xX×] "
# After a unit, the rest of a power that is no whole number: s^0.5, m^1/2, K**n, cm ** 2.
UNREAD_POWER = r"(?:\^|\*\*)[-\w({]| (?:\^|\*\*) ?-?[0-9](?!\w)|(?<=[-^*m][0-9])/[0-9](?!\w)"
# After a unit, one more factor with a power, whose word is no known symbol: W m-2 Ang-1.
UNREAD_FACTOR = re.compile(rf"[ /.*·]{LETTER}{{1,12}}(?:-|(?:\^|\*\*)-?)[1-4](?![\w-]|[.,][0-9])")
# No look around a quantity goes further than a few of these, so the time is linear in the text.
WINDOW = 80

_FOLDED = dict(zip("\u00a0\u202f\u2009˚−–⋅∙\u00b5\u2126", "   °--··μΩ", strict=True))
_FOLDABLE = re.compile(f"[{''.join(_FOLDED)}]")


def fold(text: str) -> str:
    """One spelling for each space, dash and sign. One character stands for one, so offsets hold."""
    return text if text.isascii() else _FOLDABLE.sub(lambda sign: _FOLDED[sign[0]], text)
