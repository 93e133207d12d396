"""Keyboard shorthand. A role repairs it; in prose the reader sees it."""

import re
from collections.abc import Iterator
from itertools import pairwise

from qtymark.base.characters import ANGLE_SIGNS, RAISE
from qtymark.base.findings import Fault
from qtymark.base.words import Words
from qtymark.rules.reading import is_foreign_marker
from qtymark.rules.rule import Case, report, rule
from qtymark.syntax.numbers import may_be_thousands
from qtymark.syntax.tree import Unit

_LOW_DOT = Words(
    '"{typed}" has the wrong sign between its units; write "{right}"',
    "w „{typed}” jednostki łączy niewłaściwy znak; napisz „{right}”",
)
_FLAT = Words(
    'the exponent of "{typed}" is not raised; write "{right}"',
    "wykładnik w „{typed}” nie jest w indeksie górnym; napisz „{right}”",
)
_LOOK_ALIKE = Words(
    '"{typed}" stands in for the proper sign; write "{right}"',
    "„{typed}” zastępuje właściwy znak; napisz „{right}”",
)
_NO_DEGREE = Words(
    '"{typed}" lacks its degree sign; write "{right}"', "w „{typed}” brakuje znaku stopnia; napisz „{right}”"
)
_NO_ZERO = Words(
    '"{typed}" lacks a zero before its marker; write "{right}"',
    "w „{typed}” brakuje zera przed separatorem; napisz „{right}”",
)
_MARKER = Words(
    '"{typed}" has the wrong decimal marker; write "{right}"',
    "„{typed}” ma niewłaściwy separator dziesiętny; napisz „{right}”",
)
_MARKER_OR_GROUPS = Words(
    '"{{typed}}" can be read in two ways; write "{{right}}" or "{decimal}"',
    "liczbę „{{typed}}” można odczytać dwojako; napisz „{{right}}” albo „{decimal}”",
)
_GROUPS = Words(
    'only spaces may group the digits of "{typed}"; write "{right}"',
    "cyfry w „{typed}” grupuje się tylko odstępami; napisz „{right}”",
)
_E_NOTATION = Words(
    '"{typed}" is programming notation; write "{right}"',
    "„{typed}” to zapis programistyczny; napisz „{right}”",
)

# Unicode's own twins of μ, Ω, K, Å and °C look right, and so do the keyboard's primes.
_SAME_TO_THE_READER = str.maketrans("\u00b5\u2126\u212a\u212b'\"’”", "μΩKÅ′″′″") | {ord("℃"): "°C", ord("℉"): "°F"}
_SIGNS = {"+-": "±", "+/-": "±", ">=": "≥", "<=": "≤", "x": "×", "X": "×", "*": "×", "..": "–"}
_SIGN = re.compile(r"\+/?-|[<>]=|(?<![A-Za-z]{3})[xX*](?=\s*[0-9.])|(?<!\.)\.\.(?!\.)")
_KEYBOARD_POWER = re.compile(r"[eE]|\s*[xX*]\s*10|(?:\s*[×·]\s*)?10\^")


def lacks_degree_sign(unit: Unit) -> bool:
    """The scanner passes on a bare C or F only where the text speaks of temperature."""
    return unit.sole is not None and unit.sole.symbol in ("C", "F")


@rule("low-dot", "prose", {"5 N.m": "5 N·m", "5 N*m": "5 N·m"})
def low_dot(case: Case) -> Iterator[Fault]:
    """The dot between multiplied units stands at half height. The older acts allow the low dot only in
    typescript."""
    for group in case.groups:
        for before, factor in pairwise(group.factors):
            if factor.joiner in (".", "*") and before.start not in case.claimed:
                right = "·".join(case.source[f.start : f.end] for f in (before, factor))
                yield report(case, before.start, factor.end, _LOW_DOT, right, safe=True)


@rule("flat-exponent", "prose", {"14 m2": "14 m²", "9.81 m/s^2": "9.81 m/s²"})
def flat_exponent(case: Case) -> Iterator[Fault]:
    """An exponent is raised. `m<sup>2</sup>` and reST's `sup` role are right too."""
    for factor in case.symbols:
        typed = case.source[factor.base_end : factor.end]
        if isinstance(factor.exponent, int) and typed[-1:].isascii() and typed:
            right = case.typed(factor) + str(factor.exponent).translate(RAISE)
            yield report(case, factor.start, factor.end, _FLAT, right, safe=True)


@rule(
    "look-alike",
    "prose",
    {"47 uF": "47 μF", "20 ºC": "20 °C", "1 kOhm": "1 kΩ", "5 mm x 8 mm": "5 mm × 8 mm"},
)
def look_alike(case: Case) -> Iterator[Fault]:
    """u is not μ, o is not °, x is not ×, and Ohm is not a symbol."""
    for factor in case.unclaimed():
        ref = factor.ref
        if ref and case.typed(factor).translate(_SAME_TO_THE_READER).split() != ref.symbol.split():
            number_end = next((m.number.end for m in case.measures if m.unit and m.unit.start == factor.start), None)
            start = number_end if ref.symbol in ANGLE_SIGNS and number_end else factor.start
            # All in lower case, mohm may be mega.
            safe = not (ref.symbol.startswith("m") and case.typed(factor).islower())
            fault = report(case, factor.start, factor.base_end, _LOOK_ALIKE, ref.symbol, safe=safe)
            yield fault._replace(edits=(fault.edits[0]._replace(start=start),))
    for number, unit in case.measures:
        if unit and lacks_degree_sign(unit):
            right = f"{case.source[number.start : number.end]} °{case.source[unit.start : unit.end]}"
            yield report(case, number.start, unit.end, _NO_DEGREE, right, safe=False)
    ends = [0, *(measure.end for measure in case.measures)]
    for start, measure in zip(ends, case.measures, strict=False):
        first_digit = measure.number.end - len(case.source[measure.number.start : measure.number.end].lstrip("+-/"))
        sign = _SIGN.search(case.source[start : first_digit + 1])
        if sign and (_SIGNS[sign[0]] != "×" or all(m.unit for m in case.measures)):
            # A dash beside a sign would read as a minus.
            right = "…" if sign[0] == ".." and measure.number.sign else _SIGNS[sign[0]]
            fault = report(case, start + sign.start(), start + sign.end(), _LOOK_ALIKE, right, safe=True)
            if right == "×":
                fault = fault._replace(
                    edits=(fault.edits[0]._replace(start=start, end=measure.number.start, replacement=" × "),)
                )
            yield fault


@rule("number-format", "prose", {",5 m": "0,5 m", "12.9 km": "12,9 km", "1e-3 m": "1 × 10⁻³ m"}, locale="pl")
def number_format(case: Case) -> Iterator[Fault]:
    """A number has the locale's decimal marker, a digit before it, and a power of ten written out. Where the
    marker may separate thousands, the fix is not safe. English `1,500 m` is left alone."""
    marker = case.profile.locale.marker
    for measure in case.measures:
        number = measure.number
        typed = case.source[number.start : number.end]
        span = (case, number.start, number.end)
        if leading := re.match(r"[^0-9]*?(?=[.,])", typed):
            right = f"{leading[0]}0{marker}{typed[leading.end() + 1 :]}"
            yield report(*span, _NO_ZERO, right, safe=True)
        elif marker == "," and typed.count(".") > (number.marker == "."):
            yield report(*span, _GROUPS, typed.replace(".", " "), safe=True)
        elif is_foreign_marker(measure, case) and typed.count(",") + typed.count(".") == 1:
            decimal = typed.replace(number.marker, marker)
            if not may_be_thousands(number, case.source):
                # English "5,10 m" may be a list that lacks its space.
                yield report(
                    *span,
                    _MARKER,
                    decimal,
                    safe=number.marker == "." or len(number.fraction) == 1 or number.integer == "0",
                )
            elif number.marker == ".":
                yield report(*span, _MARKER_OR_GROUPS.fill(decimal=decimal), typed.replace(".", " "), safe=False)
        elif is_foreign_marker(measure, case):
            right = typed.replace(marker, " ").replace(number.marker, marker)
            yield report(*span, _MARKER, right, safe=True)
        elif number.power is not None and (power := _KEYBOARD_POWER.search(typed)):
            times = f" {case.profile.times} " if number.integer else ""
            right = f"{typed[: power.start()]}{times}10{str(number.power).translate(RAISE)}"
            # People write 10E6 for a million, though it is ten million.
            yield report(*span, _E_NOTATION, right, safe=number.integer != "10" or power[0] not in "eE")
