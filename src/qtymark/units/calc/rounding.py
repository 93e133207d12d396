"""The options that change digits: `notation`, `places` and `figures`."""

from fractions import Fraction

from qtymark.base.options import Options
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Measure, Unit, Value
from qtymark.units.calc.digits import leading_place, place_for_figures, round_at, to_number
from qtymark.units.calc.scales import Scales, last_place, scales_of, value_of
from qtymark.units.calc.uncertainty import expand_concise, is_in_unit_of, make_concise
from qtymark.units.calc.verify import spread_of
from qtymark.units.lexicon import Lexicon, takes_prefix


def reshape(value: Value, options: Options, lexicon: Lexicon) -> Value:
    """Round and rescale a value together with its uncertainty."""
    rounds = options["places"] is not None or options["figures"] is not None
    if not rounds and (value.fit or value.is_diameter or any(measure.number.vulgar for measure in value.measures)):
        return value
    expanded = expand_concise(value)
    if len(value.parts) > 1 or value.fit or value.is_diameter:
        # In 1 h 30.25 min only the last part has digits to spare, and none can take a power of ten.
        options = {**options, "notation": "as-typed"}
    result = _last_part_reshaped(expanded, options, lexicon)
    result = result._replace(parts=_carried(result.parts, value.parts[-1], scales_of(lexicon)))
    return make_concise(result) if value.parts[-1].number.concise else result


def _last_part_reshaped(value: Value, options: Options, lexicon: Lexicon) -> Value:
    number, typed_unit = value.parts[-1]
    size, rounding = value_of(number), options["rounding"]

    def laid_out(shown: Fraction) -> tuple[int | None, Unit | None, int, int | None]:
        power, unit, shift = _layout(shown, number.power, typed_unit, options["notation"], lexicon)
        place = _place(shown / Fraction(10) ** shift, power, options)
        return power, unit, shift, None if place is None else _fine_enough(place + shift, value, rounding, lexicon)

    power, unit, shift, place = laid_out(size)
    if place is not None and leading_place(round_at(size, place, rounding)) > leading_place(size):
        # Rounding 999.7 carries into the next power or prefix.
        power, unit, shift, place = laid_out(round_at(size, place, rounding))

    def printed(old: Measure) -> Measure:
        if value.deviates and old in value.tolerance and not value_of(old.number):
            # A deviation of zero is written as a bare 0.
            return Measure(old.number, unit)
        at = last_place(old.number) + _placeholder_zeros(value) if place is None else place
        shifted = round_at(value_of(old.number), at, rounding) / Fraction(10) ** shift
        return Measure(to_number(shifted, at - shift, power, old.number.sign), unit)

    last = printed(value.parts[-1])
    is_same_bare_power = (last.number.integer, last.number.fraction, power, shift) == ("1", "", number.power, 0)
    if not number.integer and place is None and is_same_bare_power:
        return value
    tolerance = tuple(printed(old) if is_in_unit_of(old, value) else old for old in value.tolerance)
    return value._replace(parts=(*value.parts[:-1], last), tolerance=tolerance)


def _fine_enough(place: int, value: Value, rounding: str, lexicon: Lexicon) -> int:
    """`place`, or a finer one, where no tolerance is rounded away and the interval still holds the typed value."""
    number = value.parts[-1].number
    for tolerance in value.tolerance:
        spread = value_of(tolerance.number)
        if is_in_unit_of(tolerance, value) and spread and not round_at(spread, place, rounding):
            place = leading_place(spread)
    spreads = [_printed_spread(tolerance, value, place, rounding, lexicon) for tolerance in value.tolerance]
    if not any(spreads):
        return place
    offsets = [Fraction(0), *spreads] if value.deviates else [sum(spreads), -sum(spreads)]
    size = value_of(number)
    while place > last_place(number) - len(number.vulgar):
        if min(offsets) <= size - round_at(size, place, rounding) <= max(offsets):
            break
        place -= 1
    return place


def _printed_spread(tolerance: Measure, value: Value, place: int, rounding: str, lexicon: Lexicon) -> Fraction:
    """How far a tolerance will reach once it is printed, in the unit of its value."""
    if is_in_unit_of(tolerance, value):
        return round_at(value_of(tolerance.number), place, rounding)
    spread = spread_of(tolerance, value, scales_of(lexicon)) if _are_known(value.measures) else None
    return spread or Fraction(0)


def _are_known(measures: tuple[Measure, ...]) -> bool:
    return all(factor.ref or factor.is_number for m in measures if m.unit for factor in m.unit.powers())


def _carried(parts: tuple[Measure, ...], typed_last: Measure, scales: Scales) -> tuple[Measure, ...]:
    """1 h 59 min 60 s as 2 h 0 min 0 s, if rounding made the 60."""
    if len(parts) == 1 or value_of(parts[-1].number) == value_of(typed_last.number):
        return parts
    *head, larger, smaller = parts
    if not _are_known(parts):
        return parts
    if scales.of_measure(smaller).factor != scales.of_unit(larger.unit).factor or larger.number.vulgar:
        return parts
    zero = Measure(to_number(Fraction(0), last_place(smaller.number)), smaller.unit)
    raised = to_number(abs(value_of(larger.number)) + 1, last_place(larger.number))._replace(sign=larger.number.sign)
    return (*_carried((*head, Measure(raised, larger.unit)), larger, scales), zero)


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
