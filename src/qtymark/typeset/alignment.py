"""Aligns a column of values on the decimal marker, on ± and on ×."""

from collections.abc import Sequence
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
    """A value cut where it is to be aligned. The `tail` is all that follows its figures and their `closing` bracket."""

    value: Figure
    uncertainty: Figure | None
    closing: Runs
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
    closing: Runs = ()
    if tail and tail[0].text.startswith(")"):
        closing, tail = _upright(")"), (*_upright(tail[0].text[1:]), *tail[1:])
    return Slots(
        figure,
        uncertainty,
        closing,
        (*tail, *_upright(mark)),
        has_power,
        printed.text and opening + printed.text + mark,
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


def aligned(column: list[Slots], *, centred: bool) -> list[Run]:
    """One value for each row. They align from the left; to be `centred`, they are all made one width."""
    rows = _on_marker([slots.value for slots in column])
    uncertain = [index for index, slots in enumerate(column) if slots.uncertainty]
    _even_out(rows, uncertain)
    figures = [slots.uncertainty for slots in column if slots.uncertainty]
    # The ± stays at the left, and only the digits go to the marker.
    digits = [figure._replace(runs=figure.runs[-1:], before_marker=figure.before_marker[-1:]) for figure in figures]
    for index, figure, placed in zip(uncertain, figures, _on_marker(digits), strict=True):
        rows[index] += (*figure.runs[:-1], *placed)
    rows = [(*row, *slots.closing) for row, slots in zip(rows, column, strict=True)]
    _even_out(rows, [index for index, slots in enumerate(column) if slots.has_power])
    rows = [(*row, *slots.tail) for row, slots in zip(rows, column, strict=True)]
    _even_out(rows, range(len(rows) if centred else 0))
    return [Run("value", slots.label, (row,)) for slots, row in zip(column, rows, strict=True)]


def _on_marker(figures: list[Figure]) -> list[Runs]:
    widest = max((figure.before_marker for figure in figures), key=width_of, default=())
    return [(Run("pad-left", "", (figure.runs, (*widest, *figure.from_marker))),) for figure in figures]


def _even_out(rows: list[Runs], chosen: Sequence[int]) -> None:
    """Make the chosen rows as wide as the widest of them, so that what follows them aligns."""
    widest = _room(max((rows[index] for index in chosen), key=width_of, default=()))
    for index in chosen if len(chosen) > 1 else ():
        rows[index] = (Run("pad-right", "", (rows[index], widest)),)


def _room(runs: Runs) -> Runs:
    """Runs of the same width, with no padding in them."""
    return tuple(part for run in runs for part in (run.parts[1] if run.style.startswith("pad-") else (run,)))
