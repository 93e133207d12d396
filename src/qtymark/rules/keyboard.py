"""Keyboard shorthand. A role repairs it; in prose the reader sees it."""

import re
from collections.abc import Iterator
from itertools import pairwise

from qtymark.base.characters import ANGLE_SIGNS, RAISE
from qtymark.base.findings import Edit, Fault
from qtymark.base.words import Words
from qtymark.rules.reading import is_foreign_marker
from qtymark.rules.rule import Case, report, rule, with_choices
from qtymark.rules.slips import is_customary, slips
from qtymark.syntax.numbers import may_be_thousands
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Factor, Series, Unit

_LOW_DOT = Words('"{typed}" has the wrong sign between its units; write "{right}"')
_FLAT = Words('the exponent of "{typed}" is not raised; write "{right}"')
_LOOK_ALIKE = Words('"{typed}" stands in for the proper sign; write "{right}"')
_NO_DEGREE = Words('"{typed}" lacks its degree sign; write "{right}"')
_NO_ZERO = Words('"{typed}" lacks a zero before its marker; write "{right}"')
_MARKER = Words('"{typed}" has the wrong decimal marker; write "{right}"')
_MARKER_OR_GROUPS = Words('"{typed}" can be read in two ways; write "{right}" or "{other}"')
_GROUPS = Words('only spaces may group the digits of "{typed}"; write "{right}"')
_E_NOTATION = Words('"{typed}" is programming notation; write "{right}"')
_FLATTENED = Words('"{typed}" seems to have lost its exponent; if so, write "{right}"')

# Unicode's own twins of μ, Ω, K, Å and °C look right, and so do the keyboard's primes.
_SAME_TO_THE_READER = str.maketrans("\u00b5\u2126\u212a\u212b'\"’”", "μΩKÅ′″′″") | {ord("℃"): "°C", ord("℉"): "°F"}
_KEYBOARD_POWER = re.compile(r"[eE]|\s*[xX*]\s*10|(?:\s*[×·]\s*)?10\^")


def lacks_degree_sign(unit: Unit) -> bool:
    """The scanner passes on a bare C or F only where the text speaks of temperature."""
    first, *rest = unit.factors
    if first.base not in ("C", "F", "c") or first.exponent != 1:
        return False
    return not rest or (
        rest[0].joiner == "/" and str(rest[0].base).rstrip(".") in slips()["degrees"]["divisors"].split()
    )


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
        if factor.ref is None and factor.exponent > 0 and case.typed(factor).endswith(("H", "N", "O")):
            # The 2 of kgH2 counts atoms.
            continue
        if isinstance(factor.exponent, int) and typed[-1:].isascii() and typed:
            right = case.typed(factor) + str(factor.exponent).translate(RAISE)
            fault = report(case, factor.start, factor.end, _FLAT, right, safe=True)
            misread = slips()["products"]["misread"].get(factor.base)
            if misread and factor.exponent < 0 and factor.start not in case.claimed:
                # A wind of 5 ms-1 is in metres per second, and a rate of 5 ms-1 may be per millisecond.
                product = " ".join(misread["parts"]) + right.removeprefix(case.typed(factor))
                fault = case.fault(
                    with_choices(_FLAT.fill(typed=case.source[factor.start : factor.end], right=product), [right])
                )
                fault = fault._replace(
                    rivals=tuple((Edit(factor.start, factor.end, text),) for text in (product, right))
                )
            yield fault


@rule("look-alike", "prose", {"47 uF": "47 μF", "20 ºC": "20 °C", "1 kOhm": "1 kΩ"})
def look_alike(case: Case) -> Iterator[Fault]:
    """u is not μ, o is not °, and Ohm is not a symbol."""
    for factor in case.unclaimed():
        ref, typed = factor.ref, case.typed(factor)
        if ref is None or typed.translate(_SAME_TO_THE_READER).split() == ref.symbol.split():
            continue
        # A sign of angle takes no exponent, and stands only after a number: deg², mag/arcsec².
        needs_word = ref.symbol in ANGLE_SIGNS and typed.isalpha() and (factor.exponent != 1 or factor.joiner)
        is_name = typed.endswith(ref.kind.id) and ref.kind.id != "ohm"
        if not (is_customary(typed, case.lexicon) or needs_word or is_name):
            yield _stand_in(case, factor, ref)
    for number, unit in case.measures:
        if unit and lacks_degree_sign(unit):
            first = unit.factors[0]
            right = f"{case.source[number.start : number.end]} °{case.typed(first).upper()}"
            yield report(case, number.start, first.end, _NO_DEGREE, right, safe=False)


def _stand_in(case: Case, factor: Factor, ref: UnitRef) -> Fault:
    typed = case.typed(factor)
    measure = next((m for m in case.measures if m.unit and m.unit.start == factor.start), None)
    # All in lower case, mohm may be mega.
    may_be_other = (ref.symbol.startswith("m") and typed.islower()) or not case.lexicon.is_usual(ref)
    # 2*C may be a product, and 10⁰C a power.
    may_be_other = may_be_other or typed[0] in "*^⁰"
    # 6.5 deg/km is a fall of temperature, and 2 deg/s a turn.
    unit_text = case.source[measure.unit.start : measure.end] if measure and measure.unit else ""
    may_be_temperature = typed == "deg" and unit_text not in ("deg", "deg/s", "deg/sec")
    fault = report(
        case, factor.start, factor.base_end, _LOOK_ALIKE, ref.symbol, safe=not (may_be_other or may_be_temperature)
    )
    if ref.symbol in ANGLE_SIGNS and measure:
        fault = fault._replace(edits=(Edit(measure.number.end, factor.base_end, ref.symbol),))
    if may_be_temperature:
        fault = fault._replace(rivals=((Edit(factor.start, factor.base_end, "°C"),),))
    return fault


@rule("number-format", "prose", {",5 m": "0,5 m", "12.9 km": "12,9 km", "1e-3 m": "1 × 10⁻³ m"}, locale="pl")
def number_format(case: Case) -> Iterator[Fault]:
    """A number has the locale's decimal marker, a digit before it, and a power of ten written out. Where the
    marker may separate thousands, the fix is not safe. English `1,500 m` is left alone."""
    yield from _flattened_powers(case)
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
        elif marker == "," and typed.count(",") > 1 and "." not in typed:
            yield report(*span, _GROUPS, typed.replace(",", " "), safe=True)
        elif is_foreign_marker(measure, case) and typed.count(",") + typed.count(".") == 1:
            decimal = typed.replace(number.marker, marker)
            if not may_be_thousands(number, case.source):
                yield report(*span, _MARKER, decimal, safe=True)
            elif number.marker == ".":
                grouped = typed.replace(".", " ")
                right, other = (decimal, grouped) if "." in case.profile.decimal_markers else (grouped, decimal)
                fault = report(*span, _MARKER_OR_GROUPS.fill(other=other), right, safe=False)
                # They are a thousand times apart, so neither is suggested.
                yield fault._replace(edits=(), rivals=(fault.edits, (Edit(number.start, number.end, other),)))
        elif is_foreign_marker(measure, case):
            right = typed.replace(marker, " ").replace(number.marker, marker)
            yield report(*span, _MARKER, right, safe=True)
        elif number.power is not None and (power := _KEYBOARD_POWER.search(typed)):
            times = f" {case.profile.times} " if number.integer else ""
            right = f"{typed[: power.start()]}{times}10{str(number.power).translate(RAISE)}"
            # People write 10E6 for a million, though it is ten million.
            may_be_million = number.integer == "10" and power[0] in "eE"
            may_be_hash = typed.isalnum() and measure.unit is not None and measure.unit.start == number.end
            fault = report(*span, _E_NOTATION, right, safe=not (may_be_million or may_be_hash))
            # No provision speaks of this notation.
            yield fault._replace(provision="")


def flattened_power(series: Series) -> int | None:
    """The 5 of `2.1 x 105 kPa`, which was 2.1 × 10⁵ kPa before it was pasted."""
    if series.kind != "product" or len(series.measures) != 2:
        return None
    first, last = series.measures
    digits = last.number.integer
    is_mantissa = len(first.number.integer) == 1 and first.unit is None
    is_power = digits.startswith("10") and len(digits) in (3, 4) and digits[2] != "0" and not last.number.fraction
    return int(digits[2:]) if is_mantissa and is_power else None


def _flattened_powers(case: Case) -> Iterator[Fault]:
    for series in case.statement.series():
        if power := flattened_power(series):
            first, last = (measure.number for measure in series.measures)
            right = f"{case.source[first.start : first.end]} {case.profile.times} 10{str(power).translate(RAISE)}"
            # A whole number may count things: 2 x 105 kg.
            if first.fraction or case.source[first.end : last.start].strip() in ("×", "·"):
                yield report(case, first.start, last.end, _FLATTENED, right, safe=False)
