"""Units: symbols, exponents, and the forms of a product and a quotient."""

from qtymark.base.characters import ANGLE_SIGNS, DOT
from qtymark.syntax.tree import Factor, Number, Symbol, Unit, product_of, quotient_of
from qtymark.typeset.numbers import signed
from qtymark.typeset.runs import Run, Runs
from qtymark.units.profile import Profile

# Subscripts that stand for a quantity or an index. All others describe, and stay upright.
_ITALIC_SUBSCRIPTS = frozenset("pVTxyzijk")
_UPRIGHT_SYMBOLS = ("pH",)


def unit_runs(unit: Unit, profile: Profile) -> Runs:
    """A unit, in the form that the options `per` and `product` ask for."""
    per = profile.options["per"]
    if per == "as-typed" or not (powers := unit.powers()) or not _is_rewritable(unit):
        runs = _as_typed(unit, profile)
    elif per == "power":
        runs = _as_typed(product_of(powers), profile)
    else:
        runs = _as_typed(quotient_of(powers), profile)
        below = [factor._replace(exponent=-factor.exponent) for factor in powers if factor.exponent < 0]
        if per == "fraction" and below:
            above = [factor for factor in powers if factor.exponent > 0] or [Factor("", "1")]
            stacked = (_as_typed(product_of(above), profile), _as_typed(product_of(below), profile), runs)
            runs = (Run("fraction", "", stacked),)
    if profile.options["tooltips"] and (name := spoken_unit(unit, None, profile)):
        return (Run("unit", name, (runs,)),)
    return runs


def _is_rewritable(unit: Unit) -> bool:
    """Not `L/100 km`, and not a form whose rule the project has switched off, such as `W/m K`."""
    for group in unit.groups():
        joiners = [factor.joiner for factor in group.factors]
        if "/" in joiners[:-1] or any(factor.is_number and factor.base != "1" for factor in group.factors):
            return False
    return True


def touches_number(unit: Unit, profile: Profile) -> bool:
    """True of 30° and of 5/min."""
    first = unit.factors[0]
    if first.joiner == "/":
        return bool(profile.options["per"] == "as-typed")
    return first.ref is not None and _printed(first, str(first.base)) in ANGLE_SIGNS


def is_wordless(unit: Unit) -> bool:
    """False if a part of the unit has only a name in the edition, so that all of it must be spelled."""
    return not unit.named or all(ref.symbol for ref in unit.refs())


def spoken_unit(unit: Unit, number: Number | None, profile: Profile) -> str | None:
    """The name, unless it would be a guess: a bare B is as often a byte as a bel."""
    if any(ref.rivals or (ref.kind.also and not ref.prefix) for ref in unit.refs()):
        return None
    return profile.speller.name(unit, number, profile.options["case"])


def _as_typed(unit: Unit, profile: Profile) -> Runs:
    runs: list[Run] = []
    upright = _add_factors(unit, profile, runs, "")
    return (*runs, Run("upright", upright)) if upright else tuple(runs)


def _add_factors(unit: Unit, profile: Profile, runs: list[Run], upright: str) -> str:
    """`upright` is the text since the last script, which is no run yet. What is left of it is returned."""
    previous = None
    for factor in unit.factors:
        if factor.joiner == "/":
            upright += "/"
        elif previous:
            upright += DOT if profile.options["product"] == "dot" and not previous.is_number else profile.space
        if isinstance(factor.base, str):
            stem, _, subscript = _printed(factor, factor.base).partition("_")
            upright += stem
            if subscript:
                runs += (Run("upright", upright), Run("sub", subscript.strip("{}")))
                upright = ""
        else:
            is_root = factor.exponent.denominator > 1 and factor.base.sole
            upright = _add_factors(factor.base, profile, runs, upright if is_root else upright + "(")
            upright += "" if is_root else ")"
        if factor.exponent != 1:
            runs += (Run("upright", upright),) if upright else ()
            runs.append(Run("sup", signed(factor.exponent)))
            upright = ""
        previous = factor
    return upright


def _printed(factor: Factor, typed: str) -> str:
    """A unit's symbol. Under an exponent arcsec and deg keep their letters, since ″² and °² read badly."""
    ref = factor.ref
    if ref is None or (
        factor.exponent != 1 and ref.symbol in ANGLE_SIGNS and typed in ref.kind.typed and typed.isalpha()
    ):
        return typed
    return ref.symbol


def symbol_runs(symbol: Symbol) -> Runs:
    """A quantity symbol: italic, with an upright subscript if that describes."""
    letters = symbol.letters
    # Δ before a letter is an operator.
    runs = [Run("upright", "Δ")] if len(letters) > 1 and letters.startswith("Δ") else []
    runs.append(Run("upright" if letters in _UPRIGHT_SYMBOLS else "italic", letters[len(runs) :].strip()))
    if symbol.subscript:
        slanted = symbol.subscript in _ITALIC_SUBSCRIPTS
        runs.append(Run("sub", symbol.subscript, ((Run("italic", symbol.subscript),),) if slanted else ()))
    if symbol.exponent:
        runs.append(Run("sup", signed(symbol.exponent)))
    if symbol.argument:
        runs.append(Run("upright", f"({symbol.argument})"))
    return tuple(runs)


def merged(runs: list[Run]) -> Runs:
    """Join neighbouring upright runs."""
    joined: list[Run] = []
    for run in runs:
        if joined and run.style == joined[-1].style == "upright":
            joined[-1] = Run("upright", joined[-1].text + run.text)
        else:
            joined.append(run)
    return tuple(joined)
