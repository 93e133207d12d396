"""Whether the formulas of unparsed Markdown or reST may hold a unit written by hand."""

import re

from qtymark.base.prose import OPAQUE, Prose
from qtymark.documents.prose.alphabet import TOKEN
from qtymark.documents.prose.formulas import check_formula, may_hold_unit
from qtymark.documents.prose.heads import classify
from qtymark.documents.prose.split_formulas import check_split_formulas
from qtymark.documents.prose.unparsed import readings
from qtymark.units.profile import Profile

# A role or a directive marks its formula beyond doubt, so that can be checked outright.
_ROLE = re.compile(r"(?::math:|\{math\})`([^`]++)`")
_WELL_FORMED_ROLE = re.compile(r"(?<![^ (])(?::math:|\{math\})`(?! )[^`]++(?<![ \\])`(?![^ .,;:)\\])")
# A role that touches a word does not start or end there, and only the parser can say where it does.
_ROLE_IN_WORD = re.compile(r":math:`(?:(?<=[^\W_].{7})|[^`]++`[^\W_])")
_DIRECTIVE = re.compile(r"math ?::(.*+(?:\n[ \t].*+|\n(?=\n))*+)")
_BLANK_LINE = re.compile(r"\n\s*\n")
# While the markup round it is read, a character for private use stands for each formula.
_FIRST_STAND_IN = 0xF0000
_STAND_IN = re.compile("[\U000f0000-\U0010ffff]")

# Where all other formulas start and end is for the parser to say.
_SIGNS_IN_RST = ("default-role", "`:math:", ":MATH:")
_SIGNS_IN_MARKDOWN = ("$$", "\\begin{", "\\[", "``{math", "::{math", "``math", "`` math", "~math", "~{math")
_DELIMITER = re.compile(r"\$|\\[()]")
_MARKS = re.compile(r"\$|\\[()]|[*_`]|\{math\}|</?\w+>|&\w+;")
_UNIT_AFTER_LEAD = re.compile(r"(?:(?<![^\W_])(?:in|w)|units? of|[(\[])[ *_]*+(?:\$|\\\()([^$]{1,30})")
_FORMULA_IN_UNIT = re.compile(rf"(?:\b(?:in|w|of) |[(\[])({TOKEN})(?:[ /][^\W\d]{{1,4}}){{0,3}}/? ?(?:\$|\\\()")


def blocks_may_hold_unit(source: str, profile: Profile, *, is_rst: bool) -> bool:
    """For displayed formulas, which may span blank lines."""
    for directive in _DIRECTIVE.finditer(source):
        if any(any(check_formula(tex, profile)) for tex in {directive[1], *_BLANK_LINE.split(directive[1])}):
            return True
    signs = _SIGNS_IN_RST if is_rst else _SIGNS_IN_RST + _SIGNS_IN_MARKDOWN
    return any(sign in source for sign in signs) and may_hold_unit(source, profile)


def without_roles(text: str) -> str:
    """The text with its `math` roles hidden."""
    return _WELL_FORMED_ROLE.sub(OPAQUE, text)


def roles_may_hold_unit(text: str, profile: Profile) -> bool:
    """For the `math` roles of a paragraph on one line, and the quantities that are split across their ends."""
    formulas: list[str] = []

    def stand_in(role: re.Match[str]) -> str:
        formulas.append(role[1])
        return chr(min(_FIRST_STAND_IN + len(formulas) - 1, 0x10FFFF))

    if "math" not in text:
        return False
    marked = _ROLE.sub(stand_in, _STAND_IN.sub(OPAQUE, text))
    if _ROLE_IN_WORD.search(text) or any(any(check_formula(tex, profile)) for tex in formulas):
        return True
    for reading in readings(marked, may_be_csv=False) if formulas else ():
        places = tuple((mark.start(), formulas[ord(mark[0]) - _FIRST_STAND_IN]) for mark in _STAND_IN.finditer(reading))
        prose = Prose(_STAND_IN.sub(OPAQUE, reading), formulas=places)
        if any(sighting.findings for sighting in check_split_formulas(prose, profile)):
            return True
    return False


def dollars_may_hold_unit(text: str, profile: Profile) -> bool:
    """The same for Markdown's formulas, wherever they may start."""
    if len(_DELIMITER.findall(text)) < 2:
        return False
    return (
        may_hold_unit(text, profile)
        or any(may_hold_unit(_MARKS.sub(gap, text), profile) for gap in ("", " "))
        or any(may_hold_unit(f"1 {lead[1]}", profile) for lead in _UNIT_AFTER_LEAD.finditer(text))
        or any(classify(unit[1], profile) not in (None, "word") for unit in _FORMULA_IN_UNIT.finditer(text))
    )
