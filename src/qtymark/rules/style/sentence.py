"""What a rule of style is shown of a paragraph, and how such a rule is declared."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, wraps
from typing import NamedTuple, TypeAlias

from qtymark.base.findings import REPAIRED, Edit, Fault
from qtymark.base.prose import Prose, Span
from qtymark.base.words import Words
from qtymark.rules.rule import Case, Check
from qtymark.rules.style.patterns import compiled, word_list
from qtymark.syntax.refs import UnitRef
from qtymark.syntax.tree import Number, Statement, Unit
from qtymark.units.profile import Profile

ANY_DIGIT = "[0-9]"
_PLAIN_SPACES = str.maketrans("\u00a0\u202f\u2009", "   ")
_LAST_WORD = re.compile(r"(\w+)\.? ?\Z")
_LONGEST_WORD = 30


class Quantity(NamedTuple):
    """One that the scanner found, with the names of the rules that report it already."""

    start: int
    end: int
    statement: Statement
    broken_rules: frozenset[str] = frozenset()


class Value(NamedTuple):
    """A number with its unit right after it. The spans count from the start of the sentence."""

    number: Number
    unit: Unit
    digits: Span
    symbol: Span


class Lapse(NamedTuple):
    """A stretch that breaks a rule, and what to write there. `safe` claims that it has one reading.

    The finding grows to the whole of each quantity that the stretch touches; that is the message's `{typed}`.
    """

    start: int
    end: int
    message: Words
    right: str | None = None
    safe: bool = False


class Sentence:
    """Prose under examination. In `text` every space is an ordinary one; `typed` is as the author has it."""

    def __init__(self, prose: Prose, quantities: Iterable[Quantity], profile: Profile) -> None:
        self.prose = prose
        self.typed = prose.text
        self.text = prose.text.translate(_PLAIN_SPACES)
        self.profile = profile
        self._quantities = quantities

    @cached_property
    def quantities(self) -> list[Quantity]:
        """Parsed only if a rule asks for them."""
        return list(self._quantities)

    def find(self, template: str) -> Iterator[re.Match[str]]:
        """Each match of a pattern with named pieces; see `patterns.py`."""
        return compiled(template, self.profile.language).finditer(self.text)

    def has_at(self, position: int, template: str) -> re.Match[str] | None:
        return compiled(template, self.profile.language).match(self.text, position)

    def lists(self, name: str, word: str) -> bool:
        return word in word_list(name, self.profile.language)

    def word_before(self, position: int) -> str:
        """The word before a place, in lower case. It is empty at the start, and after a sign or a bracket."""
        found = _LAST_WORD.search(self.text, max(position - _LONGEST_WORD, 0), position)
        return found[1].lower() if found else ""

    def touching(self, start: int, end: int) -> Sequence[Quantity]:
        """The quantities that overlap a stretch, or adjoin it."""
        first = bisect_left(self.quantities, start, key=lambda quantity: quantity.end)
        return self.quantities[first : bisect_right(self.quantities, end, key=lambda quantity: quantity.start)]

    def is_reported(self, start: int, end: int, rule: str) -> bool:
        return any(rule in quantity.broken_rules for quantity in self.touching(start, end))

    @cached_property
    def values(self) -> list[Value]:
        found = []
        for offset, _, statement, _ in self.quantities:
            for number, unit in statement.measures():
                if (
                    unit
                    and number.end <= unit.start
                    and not self.text[offset + number.end : offset + unit.start].strip()
                ):
                    digits = Span(offset + number.start, offset + number.end)
                    found.append(Value(number, unit, digits, Span(offset + unit.start, offset + unit.end)))
        return found

    @cached_property
    def value_by_last_digit(self) -> dict[int, Value]:
        return {value.digits.end: value for value in self.values}

    @cached_property
    def value_by_end(self) -> dict[int, Value]:
        return {value.symbol.end: value for value in self.values}

    def symbol(self, word: str) -> UnitRef | None:
        """The unit of a word that can only be a symbol, or is one letter."""
        ref = self.profile.lexicon.lookup(word)
        if ref is None or self.lists("homograph", word) or not self.profile.lexicon.is_usual(ref):
            return None
        is_data = "binary" in ref.kind.traits
        return ref if is_data or ref.kind.id in self.profile.edition.standings else None

    def fault(self, rule: str, lapses: Sequence[Lapse], whole: Span) -> Fault:
        """One fault for the lapses in a stretch. Its edits count from the start of that stretch."""
        start, end = whole
        edits = tuple(Edit(one.start - start, one.end - start, one.right) for one in lapses if one.right is not None)
        message = lapses[0].message.fill(typed=self.typed[start:end], right=REPAIRED)
        return Fault(rule, message, edits, all(lapse.safe for lapse in lapses))


Search: TypeAlias = Callable[[Sentence], Iterable[Lapse]]


class SentenceCheck(NamedTuple):
    search: Search
    hint: str


SENTENCE_CHECKS: dict[Check, SentenceCheck] = {}


def in_sentences(hint: str = ANY_DIGIT) -> Callable[[Search], Check]:
    """Go under `@rule`, over a function that searches a sentence. A role is a sentence of one quantity.

    `hint` is a pattern that the unparsed source of any prose with such a lapse matches.
    """

    def register(search: Search) -> Check:
        @wraps(search)
        def check_role(case: Case) -> Iterator[Fault]:
            whole = Span(0, len(case.source))
            role = Sentence(Prose(case.source), [Quantity(*whole, case.statement)], case.profile)
            return (role.fault(case.rule, [lapse], whole) for lapse in search(role))

        SENTENCE_CHECKS[check_role] = SentenceCheck(search, hint)
        return check_role

    return register
