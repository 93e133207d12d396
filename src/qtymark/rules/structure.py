"""Products and quotients of units."""

from collections.abc import Iterator
from itertools import pairwise

from qtymark.base.characters import RAISE
from qtymark.base.findings import Fault
from qtymark.base.words import Words
from qtymark.rules.rule import Case, report, rule
from qtymark.rules.slips import is_joined_product, slips
from qtymark.syntax.tree import Factor, Unit
from qtymark.units.resolve import split_product

_DOUBLE = Words('"{typed}" has more than one solidus; write "{right}"')
_UNBRACKETED = Words('the denominator of "{typed}" needs brackets; write "{right}"')
_JOINED = Words('"{typed}" lacks a sign between its units; write "{right}"')


def product_sign(case: Case) -> str:
    return "·" if case.profile.options["product"] == "dot" else " "


def _denominator(group: Unit) -> list[Factor]:
    for index, factor in enumerate(group.factors):
        if factor.joiner == "/":
            return list(group.factors[index:])
    return []


def _parts(case: Case, factor: Factor) -> list[str]:
    """The symbols that a factor of a denominator holds, as typed."""
    text = case.source[factor.start : factor.end]
    exponent = case.source[factor.base_end : factor.end]
    if not isinstance(factor.base, str):
        flat = factor.exponent == 1 and not _denominator(factor.base)
        return [case.source[factor.base.start : factor.base.end] if flat else text]
    misread, dividend = slips()["products"]["misread"].get(factor.base), case.symbols[0].ref
    if misread and dividend and dividend.kind.id in misread["after"].split() and factor.joiner == "/":
        first, second = misread["parts"]
        return [first, second + exponent]
    pair = split_product(factor.base, case.lexicon) if factor.ref is None and factor.start not in case.claimed else None
    return [pair[0].symbol, pair[1].symbol + exponent] if pair else [text]


def _bracketed(case: Case, group: Unit, below: list[Factor]) -> str:
    above = case.source[group.start : below[0].start].rstrip()[:-1].rstrip()
    parts = [part for factor in below for part in _parts(case, factor)]
    # W/m/m/K is W/(m² K).
    repeats = {part: parts.count(part) for part in parts if part.isalpha()}
    parts = [part for index, part in enumerate(parts) if part not in repeats or parts.index(part) == index]
    parts = [part + str(repeats[part]).translate(RAISE) if repeats.get(part, 1) > 1 else part for part in parts]
    if len(parts) == 1:
        return f"{above}/{parts[0]}"
    typed_dot = any(factor.joiner == "·" for factor in group.factors)
    return f"{above}/({('·' if typed_dot else product_sign(case)).join(parts)})"


def _lists_alternatives(case: Case, group: Unit) -> bool:
    """True of mm/cm/m, °C/°F/K and km/h/mph, where the last solidus means "or"."""
    from qtymark.units.calc.scales import scales_of  # arithmetic is slow to import, and seldom needed

    if any(factor.ref is None for factor in group.factors):
        return False
    *others, last = group.factors
    first, before, after = (
        scales_of(case.lexicon).of_unit(Unit(tuple(factors))).dimension
        for factors in (others[:1], others, [last._replace(joiner="")])
    )
    return after == before or (after == first and not before)


@rule("double-solidus", "roles and prose", {"1 W/m/K": "1 W/(m K)"})
def double_solidus(case: Case) -> Iterator[Fault]:
    """A unit has one solidus, unless brackets say what divides what."""
    for group in case.groups:
        solidi = [factor.joiner for factor in group.factors].count("/")
        if solidi > 1 and not (case.prose and _lists_alternatives(case, group)):
            below = _denominator(group)
            # V/A/W may be the readings of one meter.
            safe = all(factor.joiner == "/" for factor in below) and not case.source[group.start : group.end].isupper()
            yield report(case, group.start, group.end, _DOUBLE, _bracketed(case, group, below), safe=safe)


@rule("unbracketed-denominator", "roles and prose", {"1 W/m·K": "1 W/(m·K)", "1 W/m²K": "1 W/(m² K)"})
def unbracketed_denominator(case: Case) -> Iterator[Fault]:
    """A denominator of more than one symbol goes in brackets. Without them the last symbol could as well
    multiply, so the fix is not safe."""
    for group in case.groups:
        below = _denominator(group)
        symbols = 0
        for factor in below:
            parts = len(_parts(case, factor))
            symbols += parts if factor.ref or not isinstance(factor.base, str) or parts > 1 else 0
        if symbols > 1 and sum(factor.joiner == "/" for factor in below) == 1:
            yield report(case, group.start, group.end, _UNBRACKETED, _bracketed(case, group, below), safe=False)


def _misread_in_brackets(case: Case) -> Iterator[Fault]:
    """The brackets of W/(mK) show that two units were meant, and no millikelvin."""
    for group in case.groups if not case.profile.edition.typography.get("joined-products") else ():
        for factor in _denominator(group):
            inner = None if isinstance(factor.base, str) else factor.base.factors
            if inner and len(inner) == 1 and inner[0].ref and inner[0].exponent == 1:
                parts = _parts(case, inner[0]._replace(joiner="/"))
                if len(parts) > 1:
                    yield report(
                        case, inner[0].start, inner[0].end, _JOINED, product_sign(case).join(parts), safe=False
                    )


@rule("missing-product", "roles and prose", {"12 Nm": "12 N m", "3 mPas": "3 mPa s"})
def missing_product(case: Case) -> Iterator[Fault]:
    """A space or a half-high dot stands between multiplied units. Wh, Ah, VA and varh are the exceptions,
    and pl-1994 allows any product without a sign."""
    lexicon = case.lexicon
    for factor, token in case.unknown():
        pair = split_product(token, lexicon)
        # Any two capitals spell some product, but HK is likelier a unit that qtymark lacks.
        if pair and (
            factor.exponent != 1 or (pair[1].stem in slips()["products"]["last"].split() and not token.isupper())
        ):
            right = pair[0].symbol + product_sign(case) + pair[1].symbol
            # Ns may be a miscased nanosecond.
            twins = lexicon.usual_by_lower_case.get(token.lower(), [])
            safe = is_joined_product(token) and not twins and factor.joiner != "/"
            right = case.fitted(right, factor, factor) if factor.exponent == 1 else right
            yield case.claim(
                factor,
                _JOINED,
                right,
                safe=safe,
                rivals=[twin for twin in twins if twin == token.lower()],
            )
    yield from _misread_in_brackets(case)
    for group in case.groups if not case.profile.edition.typography.get("joined-products") else ():
        for before, factor in pairwise(group.factors):
            if not factor.joiner and factor not in _denominator(group) and not before.is_number:
                right = product_sign(case).join(case.source[f.start : f.end] for f in (before, factor))
                yield report(case, before.start, factor.end, _JOINED, right, safe=True)
