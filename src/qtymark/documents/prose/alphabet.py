"""The pieces that the scanner's patterns are made of."""

import re

SPACE = "[ \u00a0]"
_LETTER = r"[^\W\d_º¹²³]"
# Folded text has only Latin-1 in place of what these patterns tell apart. Patterns with wider characters in
# their classes are several times slower to compile, and the command compiles them on every run.
FOLD = str.maketrans("\u202f\u2009˚−–⋅∙⁰⁴⁵⁶⁷⁸⁹⁻℃℉π", "\u00a0\u00a0°--··¹¹¹¹¹¹¹¯%%#")
TOKEN = rf"%|m?[°º]{_LETTER}{{0,9}}|(?:(?![xX][0-9]){_LETTER}[\u0300-\u036f]?){{1,24}}"
PLUS_MINUS = rf"{SPACE}?(?:±|\+/?-){SPACE}?"
TIMES = rf"[xX×]|{SPACE}[xX×]{SPACE}"
SENTENCE_GOES_ON = re.compile(rf"\.(?:[,;]|{SPACE}[a-ząćęłńóśźż]+(?![\w)]|\.\w))")
WINDOW = 80
