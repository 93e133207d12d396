"""A number as siunitx reads it: spaces mean nothing, either marker is decimal, and the power covers the uncertainty."""

import re
from typing import NamedTuple

from qtymark.syntax.cursor import make_plain
from qtymark.syntax.siunitx.options import CallOptions

_DECIMAL = r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)"
_NUMBER = re.compile(
    rf"""(?P<lead>\\(?:sim|simeq|lesssim|gtrsim|mp))?
    (?P<comparator><=|>=|<<|>>|[<>≈≤≥]|\\(?:approx|geq?|gg|leq?|ll))?
    (?P<sign>±|[-+])?
    (?P<digits>{_DECIMAL})?
    (?P<concise>(?:\({_DECIMAL}\))*)(?P<spreads>(?:±{_DECIMAL})*)
    (?:[eEdD](?P<power>[-+]?{_DECIMAL}))?""",
    re.VERBOSE,
)
_IGNORED = re.compile(r"\s|\\[,;! ]|[{}]")
_PLUS_MINUS = re.compile(r"\+-|\\pm")
_COMPARATORS = {
    "<<": "≪",
    ">>": "≫",
    r"\approx": "≈",
    r"\gg": "≫",
    r"\ll": "≪",
    r"\ge": "≥",
    r"\geq": "≥",
    r"\le": "≤",
    r"\leq": "≤",
}


class TypedNumber(NamedTuple):
    """`source` is in a role's notation. `tex` is what that notation lacks, and is printed before it."""

    source: str
    tex: str = ""


def read_number(tex: str, marker: str, options: CallOptions, *, has_unit: bool) -> TypedNumber | None:
    """None if siunitx would not take it for one number. `marker` is the decimal marker to write."""
    text = _PLUS_MINUS.sub("±", _IGNORED.sub("", make_plain(tex)))
    for ignored in options.theirs.get("input-ignore", "").replace(r"\,", ""):
        text = text.replace(ignored, "") if ignored in ".,′" else text
    match = _NUMBER.fullmatch(text)
    if match is None or not (match["digits"] or (match["power"] and not match["concise"] and not match["spreads"])):
        return None
    lead, comparator, sign, digits, concise, spreads, power = match.groups("")
    lead = f"{{{lead}}}" if lead else ""
    if not power.lstrip("+-").isdigit() and power:
        return TypedNumber("", _with_decimal_power(match))
    if not digits:
        number = f"{sign}10^{power}"
    else:
        number = sign + _decimal(digits, marker) + concise + _labelled(spreads, marker, options)
        if spreads and (has_unit or power):
            # The brackets keep the value whole beside the formula's own signs.
            number = f"({number})"
        number += power and f"e{power}"
    return TypedNumber(_COMPARATORS.get(comparator, comparator) + number, lead)


def _decimal(digits: str, marker: str) -> str:
    return re.sub("[.,]", marker, digits.rstrip(".,"))


def _labelled(spreads: str, marker: str, options: CallOptions) -> str:
    numbers = [_decimal(spread, marker) for spread in spreads.split("±")[1:]]
    labels = options.theirs.get("uncertainty-descriptors", "").replace(",", " ").split()
    if len(numbers) < 2 or len(labels) != len(numbers):
        return "".join(f" ± {number}" for number in numbers)
    return "".join(f" ± {number} ({label})" for number, label in zip(numbers, labels, strict=True))


def _with_decimal_power(match: re.Match[str]) -> str:
    """`e14.3` as TeX, since a role's powers of ten are whole."""
    mantissa = match.string[: match.start("power") - 1].replace("±", r"\pm ")
    if match["spreads"]:
        mantissa = f"({mantissa})"
    times = r"\times" if match["digits"] else ""
    return f"{mantissa}{times} 10^{{{match['power']}}}".replace(",", "{,}").strip()
