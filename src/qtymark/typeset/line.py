"""Collects runs into values that do not break, each with its spoken label if `labels` is on."""

from qtymark.base.errors import UnreadableError
from qtymark.base.words import Words
from qtymark.syntax.tree import Measure, Number, Unit
from qtymark.typeset.numbers import number_runs, power_runs, spoken_number, spoken_power
from qtymark.typeset.runs import Run, Runs
from qtymark.typeset.units import is_wordless, merged, spoken_unit, touches_number, unit_runs
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile

_NO_NAME = Words(
    'CLDR has no name for "{unit}" in the locale {locale}; names are built by rule only in Polish and English'
)


class Line:
    """`spelled` prints names for symbols. `speaks` is off where only the visible text is wanted."""

    def __init__(self, profile: Profile, *, spelled: bool = False, speaks: bool = True) -> None:
        self.profile = profile
        self.spelled = spelled
        self.speaks = speaks and profile.options["labels"]
        self._done: list[Run] = []
        self._runs: list[Run] = []
        self._speech = ""
        self._has_value = self._has_words = False

    def add(self, runs: Runs, speech: str | None = None) -> None:
        self._runs += runs
        if self.speaks:
            self._speech += write_text(runs) if speech is None else speech

    def sign(self, text: str) -> None:
        """Add signs; each space in them is no-break."""
        self.add((Run("upright", text.replace(" ", self.profile.space)),), text)

    def number(self, number: Number) -> None:
        self._has_value = True
        self.add(number_runs(number, self.profile), spoken_number(number, self.profile) if self.speaks else "")

    def power(self, power: int) -> None:
        self.add(power_runs(power, self.profile), spoken_power(power, self.profile) if self.speaks else "")

    def unit(self, unit: Unit, number: Number | None, *, follows: bool = True, case: str = "") -> None:
        profile = self.profile
        if self.spelled or not is_wordless(unit):
            name = profile.speller.name(unit, number, case or profile.options["case"])
            if name is None:
                symbols = write_text(unit_runs(unit, profile))
                raise UnreadableError(_NO_NAME.fill(unit=symbols, locale=profile.locale.name), "unknown-unit")
            self._has_words = True
            self.add((Run("upright", (profile.space if follows else "") + name),))
            return
        self._has_value = True
        runs = unit_runs(unit, profile)
        space = profile.space if follows and not touches_number(unit, profile) else ""
        speech = f" {spoken_unit(unit, number, profile) or write_text(runs)}" if self.speaks else ""
        self.add((Run("upright", space), *runs), speech)

    def measure(self, measure: Measure, case: str = "") -> None:
        self.number(measure.number)
        if measure.unit:
            self.unit(measure.unit, measure.number, case=case)

    def gap(self, text: str) -> None:
        """End the value; the line may break in `text`."""
        if self._runs:
            speech = self._speech.strip() if self._has_value and not self._has_words else ""
            self._done.append(Run("phrase" if self._has_words else "value", speech, (merged(self._runs),)))
        if text:
            self._done.append(Run("text", text))
        self._runs, self._speech = [], ""
        self._has_value = self._has_words = False

    def finish(self) -> Runs:
        self.gap("")
        return tuple(self._done)
