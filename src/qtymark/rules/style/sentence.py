"""What a rule of style is shown of a paragraph, and how such a rule is declared."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from qtymark.base.prose import Prose, Span
from qtymark.base.words import Words
from qtymark.units.profile import Profile


class Sentence:
    """Prose under examination, with the places of the quantities that the scanner found in it."""

    def __init__(self, prose: Prose, quantities: Sequence[Span], profile: Profile) -> None:
        self.prose = prose
        self.text = prose.text
        self.quantities = quantities
        self.profile = profile


class Lapse(NamedTuple):
    """A stretch of a sentence that breaks a rule, and what to write there."""

    start: int
    end: int
    message: Words
    right: str | None = None


Search: TypeAlias = Callable[[Sentence], Iterable[Lapse]]


class SentenceCheck(NamedTuple):
    """`hint` matches somewhere in the source of any prose in which `search` finds a lapse."""

    hint: re.Pattern[str]
    search: Search


SENTENCE_CHECKS: dict[str, SentenceCheck] = {}
