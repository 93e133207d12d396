"""The options that change digits: `notation`, `places` and `figures`."""

from fractions import Fraction

from qtymark.base.options import Options
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Measure, Unit, Value
from qtymark.units.calc.digits import leading_place, place_for_figures, round_at, to_number
from qtymark.units.calc.scales import last_place, value_of
from qtymark.units.calc.uncertainty import expand_concise, in_one_unit, make_concise
from qtymark.units.lexicon import Lexicon, takes_prefix


def reshape(value: Value, options: Options, lexicon: Lexicon) -> Value:
    """Round and rescale a value together with its uncertainty."""
    if len(value.parts) > 1:
        # In 1 h 30.25 min only the last part has digits to spare, and none can take a power of ten.
        last = reshape(Value(value.parts[-1:]), {**options, "notation": "as-typed"}, lexicon)
        return value._replace(parts=value.parts[:-1] + last.parts)
    was_concise = bool(value.parts[0].number.concise)
    value = expand_concise(value)
    number, unit = value.parts[0]
    size = value_of(number)
    power, unit, shift = _layout(size, number.power, unit, options["notation"], lexicon)
    place = _place(size / Fraction(10) ** shift, power, options)
    if place is not None:
        # Rounding 999.7 may carry into the next power or prefix.
        rounded = round_at(size, place + shift, options["rounding"])
        if leading_place(rounded) > leading_place(size):
            size = rounded
            power, unit, shift = _layout(size, number.power, value.parts[0].unit, options["notation"], lexicon)
            place = _place(size / Fraction(10) ** shift, power, options)

    spread = value_of(value.tolerance[0].number) / Fraction(10) ** shift if value.tolerance else None
    is_concise = was_concise or options["uncertainty"] == "concise"
    if is_concise and spread and place is not None and not round_at(spread, place, options["rounding"]):
        # The concise form ends both numbers at one place, and padding the value would invent a digit.
        place = leading_place(spread)

    def printed(old: Measure, exact: Fraction, *, is_spread: bool) -> Measure:
        exact /= Fraction(10) ** shift
        at = last_place(old.number) - shift if place is None else place
        if place is None:
            at += _placeholder_zeros(value)
        if is_spread and exact and not round_at(exact, at, options["rounding"]):
            # An uncertainty is never rounded away.
            at = leading_place(exact)
        return Measure(to_number(round_at(exact, at, options["rounding"]), at, power, old.number.sign), unit)

    tolerance = value.tolerance
    if in_one_unit(value):
        tolerance = tuple(printed(old, value_of(old.number), is_spread=True) for old in tolerance)
    result = Value((printed(value.parts[0], size, is_spread=False),), tolerance, value.bracketed)
    if not number.integer and place is None and result.parts[0].number[1:4] == ("1", "", number.power):
        return value
    return make_concise(result) if was_concise else result


def _placeholder_zeros(value: Value) -> int:
    """The zeros that end 47000 only hold the place; 47.000 would claim that they were measured."""
    numbers = [measure.number for measure in value.measures if value_of(measure.number)]
    if any(number.fraction or number.power is not None for number in numbers):
        return 0
    return min((len(number.integer) - len(number.integer.rstrip("0")) for number in numbers), default=0)


def _place(size: Fraction, power: int | None, options: Options) -> int | None:
    if options["figures"] is not None:
        return place_for_figures(size, options["figures"], options["rounding"])
    return None if options["places"] is None else (power or 0) - int(options["places"])


def _layout(
    size: Fraction, power: int | None, unit: Unit | None, notation: str, lexicon: Lexicon
) -> tuple[int | None, Unit | None, int]:
    """The power of ten to print, the unit, and the power of ten that a new prefix has taken over."""
    if notation == "as-typed" or not size:
        return power, unit, 0
    lead = leading_place(size)
    if notation != "prefix":
        return (lead if notation == "scientific" else lead // 3 * 3) or None, unit, 0
    first = unit.factors[0] if unit else None
    if unit is None or first is None or first.ref is None or not _may_rescale(first.ref, lexicon):
        return power, unit, 0
    if first.joiner == "/" or first.exponent < 1 or not isinstance(first.exponent, int):
        return power, unit, 0
    ref = first.ref
    old = ref.prefix.power if ref.prefix else 0
    choices = {
        prefix.power: prefix
        for prefix in lexicon.prefixes.values()
        if prefix.power % 3 == 0 and prefix.symbol in lexicon.edition.prefixes and takes_prefix(ref.kind, prefix)
    }
    powers = sorted([0, *choices])
    new = max((p for p in powers if (p - old) * first.exponent <= lead), default=powers[0])
    prefix = choices.get(new)
    symbol = (prefix.symbol if prefix else "") + ref.stem
    # A whole symbol would win over the new one: a femtotonne is not a foot.
    if (found := lexicon.lookup(symbol)) is None or (found.prefix != prefix):
        return power, unit, 0
    factor = first._replace(base=symbol, ref=UnitRef(ref.kind, prefix, symbol))
    return None, unit._replace(factors=(factor, *unit.factors[1:])), (new - old) * first.exponent


def _may_rescale(ref: UnitRef, lexicon: Lexicon) -> bool:
    kind = ref.kind
    fixed = kind.id in lexicon.edition.no_prefix or kind.zero or "level" in kind.traits
    return bool(kind.usual or "prefixable" in kind.traits) and not fixed and not (ref.prefix and ref.prefix.radix == 2)
