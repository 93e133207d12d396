"""Numbers: digit groups, the locale's marker, and powers of ten."""

from qtymark.base.characters import MINUS, NARROW_NBSP, NBSP
from qtymark.syntax.tree import Number
from qtymark.typeset.runs import Run, Runs
from qtymark.units.profile import Profile

_SPOKEN_POWER = {"en": ("times", "10 to the power "), "pl": ("razy", "10 do potęgi ")}


def integer_text(number: Number, profile: Profile) -> str:
    digits = number.integer
    if len(digits) >= profile.group_from and profile.options["grouping"]:
        first = len(digits) % 3 or 3
        digits = NARROW_NBSP.join([digits[:first], *[digits[i : i + 3] for i in range(first, len(digits), 3)]])
    return number.sign + digits


def fraction_text(number: Number, profile: Profile) -> str:
    """The marker, the digits after it, and any concise uncertainties; or a vulgar fraction."""
    digits = number.fraction
    if len(digits) >= profile.group_fraction_from and profile.options["grouping"]:
        digits = NARROW_NBSP.join([digits[i : i + 3] for i in range(0, len(digits), 3)])
    text = profile.locale.marker + digits if digits else ""
    return text + _after_digits(number, profile) if number.concise or number.vulgar else text


def _after_digits(number: Number, profile: Profile) -> str:
    if number.vulgar:
        # Never a narrow space, which would make a digit group of the numerator.
        return NBSP + number.vulgar if number.integer else number.vulgar
    spreads = (number.concise, *number.further) if number.concise else ()
    return "".join(f"({spread.replace('.', profile.locale.marker)})" for spread in spreads)


def power_runs(power: int, profile: Profile, *, bare: bool = False) -> Runs:
    ten = "10" if bare else f"{profile.space}{profile.times}{profile.space}10"
    return (Run("upright", ten), Run("sup", signed(power)))


def signed(exponent: object) -> str:
    return str(exponent).replace("-", MINUS)


def digits_run(text: str) -> Run:
    """`text` is one number and nothing else, since HTML closes up its narrow spaces."""
    return Run("digits" if NARROW_NBSP in text else "upright", text)


def number_runs(number: Number, profile: Profile) -> Runs:
    digits = digits_run(integer_text(number, profile) + fraction_text(number, profile))
    if number.power is None:
        return (digits,)
    return (digits, *power_runs(number.power, profile, bare=not number.integer))


def spoken_number(number: Number, profile: Profile) -> str:
    """One unbroken number: a screen reader takes digit groups for separate numbers."""
    text = number.sign + number.integer
    if number.fraction:
        text += profile.locale.marker + number.fraction
    text += _after_digits(number, profile)
    return text if number.power is None else text + spoken_power(number.power, profile, bare=not number.integer)


def spoken_power(power: int, profile: Profile, *, bare: bool = False) -> str:
    times, ten = _SPOKEN_POWER.get(profile.language, ("×", "10^"))
    return f"{'' if bare else f' {times} '}{ten}{signed(power)}"
