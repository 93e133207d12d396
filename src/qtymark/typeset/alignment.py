"""Aligns a column of values on the decimal marker, on ± and on ×."""

from typing import NamedTuple

from qtymark.syntax.tree import Number, Series, Statement
from qtymark.typeset.numbers import digits_run, fraction_text, integer_text
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.statements import typeset
from qtymark.typeset.widths import width_of
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile


class Figure(NamedTuple):
    """A number with the signs before it. It stays in one piece, so that it can be searched for."""

    runs: Runs
    before_marker: Runs
    from_marker: Runs


class Slots(NamedTuple):
    """A value cut where it is to be aligned. The `tail` is all that follows its figures."""

    value: Figure
    uncertainty: Figure | None
    tail: Runs
    has_power: bool
    label: str


def slots_of(series: Series, profile: Profile, opening: str = "", mark: str = "") -> Slots | None:
    """None unless the series is one value that starts with digits. `opening` and `mark` are printed around it."""
    value = series.values[0]
    number = value.parts[0].number
    if series.kind != "single" or not number.integer:
        return None
    spread = value.tolerance[0] if len(value.tolerance) == 1 and not value.deviates else None
    if (
        spread
        and number.power is not None
        and (spread.number.power, spread.unit) == (number.power, value.parts[0].unit)
    ):
        series = series._replace(values=(value._replace(bracketed=True),))
    printed, *more = typeset(Statement((series,)), profile)
    first = None if more or printed.style != "value" else _cut((*_upright(opening), *printed.parts[0]), number, profile)
    if first is None:
        return None
    figure, tail = first
    second = _cut(tail, spread.number, profile) if spread and write_text(tail).lstrip().startswith("±") else None
    uncertainty, tail = second or (None, tail)
    has_power = number.power is not None
    return Slots(
        figure, uncertainty, (*tail, *_upright(mark)), has_power, printed.text and opening + printed.text + mark
    )


def _cut(runs: Runs, number: Number, profile: Profile) -> tuple[Figure, Runs] | None:
    """The runs up to the end of `number`, and those after it."""
    whole, fraction = integer_text(number, profile), fraction_text(number, profile)
    for index, run in enumerate(runs):
        lead, digits, rest = run.text.partition(whole + fraction)
        if digits and run.style in ("upright", "digits"):
            signs = (*runs[:index], *_upright(lead))
            figure = Figure((*signs, digits_run(digits)), (*signs, *_upright(whole)), _upright(fraction))
            return figure, (*_upright(rest), *runs[index + 1 :])
    return None


def _upright(text: str) -> Runs:
    return (Run("upright", text),) if text else ()


class _Room(NamedTuple):
    """The widest parts of the figures that stand under one another."""

    before_marker: Runs
    from_marker: Runs

    @classmethod
    def for_figures(cls, figures: list[Figure]) -> "_Room":
        before = max((figure.before_marker for figure in figures), key=width_of, default=())
        return cls(before, max((figure.from_marker for figure in figures), key=width_of, default=()))

    def holding(self, figure: Figure, *, filled: bool) -> Runs:
        """The figure with its marker in place. `filled` takes up the rest of the room, so that what follows aligns."""
        placed = Run("pad-left", "", (figure.runs, (*self.before_marker, *figure.from_marker)))
        missing = write_text(self.from_marker)[len(write_text(figure.from_marker)) :]
        return (placed, *_blank(_upright(missing))) if filled else (placed,)


def _blank(room: Runs) -> Runs:
    return (Run("pad-right", "", ((), room)),) if room else ()


def aligned(column: list[Slots], *, centred: bool) -> list[Run]:
    """One value for each row. They align from the left; to be `centred`, they are all made one width."""
    values = _Room.for_figures([slots.value for slots in column])
    uncertainties = _Room.for_figures([slots.uncertainty for slots in column if slots.uncertainty])
    has_brackets = any(slots.uncertainty and slots.has_power for slots in column)

    def row(slots: Slots) -> Runs:
        runs = values.holding(slots.value, filled=bool(slots.uncertainty) or slots.has_power)
        if slots.uncertainty:
            runs += _uncertainty(slots.uncertainty, uncertainties, filled=slots.has_power)
        elif slots.has_power and has_brackets:
            runs += _blank((*uncertainties.before_marker, *uncertainties.from_marker, Run("upright", ")")))
        return (*runs, *slots.tail)

    rows = [row(slots) for slots in column]
    widest = max(rows, key=width_of, default=())
    return [
        Run("value", slots.label, ((Run("pad-right", "", (runs, widest)),) if centred else runs,))
        for slots, runs in zip(column, rows, strict=True)
    ]


def _uncertainty(figure: Figure, room: _Room, *, filled: bool) -> Runs:
    """The sign stays at the left of its room, and the digits go to the marker."""
    *sign, digits = figure.runs
    room = room._replace(before_marker=room.before_marker[-1:])
    return (*sign, *room.holding(figure._replace(runs=(digits,)), filled=filled))
