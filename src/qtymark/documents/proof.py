"""Proves that fixes change nothing in a document but their own text.

The source is read again with all its fixes made, and the two readings are compared fact by fact. No fix adds or
removes a line, so a fact is known by its line.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from qtymark.base.errors import MalformedError
from qtymark.base.findings import Edit, apply_edits
from qtymark.base.prose import Span
from qtymark.documents import formats
from qtymark.documents.formats.reading import Block, Comment, Directive, Formula, Frame, Item, Passage, Role, Structure
from qtymark.documents.formats.source import Source

# Each round drops the fixes that broke something, and nearly always one or two are enough.
_MOST_ROUNDS = 8


class Fix(NamedTuple):
    """`seen` edits the text of one part of a block, and `edit` makes that change in the file."""

    block: Block
    part: int
    seen: Edit
    edit: Edit


class Proof(NamedTuple):
    """`edits` make the `fixes` that break nothing, and refit the tables and titles around them. The `unsafe` ones
    among them change an anchor, or text that is not known to be prose."""

    fixes: list[Fix]
    unsafe: set[Fix]
    edits: list[Edit]


class _Fact(NamedTuple):
    key: int
    span: Span
    pliable: bool


class Outline:
    """The facts of one reading, small enough to keep for a large file."""

    def __init__(self, source: Source, syntax: formats.Syntax) -> None:
        self.source = source
        self.syntax = syntax
        self.frames: list[Frame] = []
        self._numbers = array("q")
        self._opened: list[bool] = []

    def opens(self, is_wanted: bool) -> bool:
        """Note whether the next embedded document is read, so that the second reading does the same."""
        self._opened.append(is_wanted)
        return is_wanted

    def read_again(self, text: str) -> Iterator[Item]:
        opened = iter(self._opened)
        return formats.read(text, self.syntax, lambda _: next(opened, True))

    def add(self, item: Item) -> None:
        if isinstance(item, Frame):
            self.frames.append(item)
        elif fact := _fact(item, self.source):
            self._numbers.extend((fact.key, *fact.span, fact.pliable))

    def facts(self) -> Iterator[_Fact]:
        numbers = iter(self._numbers)
        for key, start, end, pliable in zip(numbers, numbers, numbers, numbers, strict=True):
            yield _Fact(key, Span(start, end), bool(pliable))


def verdicts(outline: Outline, fixes: Iterable[Fix]) -> set[Fix]:
    """The fixes that are safe."""
    proofs = (prove(outline, batch, unsafe=True) for batch in apart(fixes))
    return {fix for proof in proofs for fix in proof.fixes if fix not in proof.unsafe}


def apart(fixes: Iterable[Fix]) -> list[list[Fix]]:
    """Batches in which no two fixes meet. There is nearly always just one."""
    batches: list[list[Fix]] = [[]]
    for fix in sorted(fixes, key=lambda fix: fix.edit):
        batch = next((batch for batch in batches if not batch or batch[-1].edit.end < fix.edit.start), None)
        if batch is None:
            batches.append(batch := [])
        batch.append(fix)
    return batches


def prove(outline: Outline, fixes: Iterable[Fix], *, unsafe: bool) -> Proof:
    """The largest set of fixes that could be proved together. They must not overlap. With `unsafe` off, the edits
    are those of safe fixes only."""
    kept = sorted(fixes, key=lambda fix: fix.edit)
    for _ in range(_MOST_ROUNDS):
        if not kept:
            break
        edits = _refitted([fix.edit for fix in kept], outline.frames)
        broken, bent = _Comparison(outline, kept, edits).blame()
        dropped = broken if unsafe else broken | bent
        if not dropped:
            return Proof(kept, bent, edits)
        kept = [fix for fix in kept if fix not in dropped]
    return Proof([], set(), [])


def _refitted(edits: list[Edit], frames: list[Frame]) -> list[Edit]:
    # A table inside a cell comes before the table around it.
    for span, refit in sorted(frames, key=lambda frame: frame.span.end - frame.span.start):
        first, last = bisect_left(edits, (span.start,)), bisect_left(edits, (span.end + 1,))
        if first < last:
            edits = sorted([*edits, *refit(edits[first:last])], key=lambda edit: (edit.start, edit.end))
    return edits


def _fact(item: Item, source: Source, edits: Iterable[Edit] = ()) -> _Fact | None:
    what: Hashable
    if isinstance(item, Structure):
        return _Fact(hash((source.line_of(item.span.start), item.fact)), item.span, item.pliable)
    if isinstance(item, Directive):
        what = (item.name, item.argument, *item.options.items(), item.body)
    elif isinstance(item, Block | Passage | Role | Formula | Comment):
        what = apply_edits(item.excerpt.text, list(edits))
    else:
        return None
    span = item.excerpt.place()
    return _Fact(hash((source.line_of(span.start), type(item), what)), span, False)


class _Comparison:
    def __init__(self, outline: Outline, fixes: list[Fix], edits: list[Edit]) -> None:
        self.outline = outline
        self.fixes = fixes
        self.before = outline.source
        self.after = Source(apply_edits(self.before.text, edits))
        self.fixes_in: dict[Block, list[Fix]] = {}
        for fix in fixes:
            self.fixes_in.setdefault(fix.block, []).append(fix)

    def blame(self) -> tuple[set[Fix], set[Fix]]:
        """The fixes that break something, and those that change only what is pliable."""
        expected = Counter(fact.key for fact in self._expected())
        surplus: list[int] = []
        try:
            for fact in self._found(expected):
                if expected[fact.key]:
                    expected[fact.key] -= 1
                elif not fact.pliable:
                    surplus.append(self.after.line_of(fact.span.start))
        except MalformedError as error:
            return {self._nearest(error.line or 1)}, set()
        missing = [fact for fact in self._expected() if expected[fact.key]] if expected.total() else []
        bent = {fix for fact in missing if fact.pliable for fix in self._touching(fact.span)}
        firm = [fact.span for fact in missing if not fact.pliable]
        lines = [*surplus, *(self.before.line_of(span.start) for span in firm)]
        return self._innermost(firm) or set(map(self._nearest, lines)), bent

    def _expected(self) -> Iterator[_Fact]:
        """A block with a fix in it counts by its parts, and any other by its raw text."""
        edited = {block.excerpt.place() for block in self.fixes_in}
        raw = {fact.key for block in self.fixes_in if (fact := _fact(block, self.before))}
        yield from (fact for fact in self.outline.facts() if not (fact.key in raw and fact.span in edited))
        for block, fixes in self.fixes_in.items():
            edits: dict[int, list[Edit]] = {}
            for fix in fixes:
                edits.setdefault(fix.part, []).append(fix.seen)
            for number, part in enumerate(block.parts()):
                yield from filter(None, [_fact(part, self.before, edits.get(number, ()))])

    def _found(self, expected: Counter[int]) -> Iterator[_Fact]:
        for item in self.outline.read_again(self.after.text):
            fact = _fact(item, self.after)
            if fact and isinstance(item, Block) and not expected[fact.key]:
                yield from filter(None, (_fact(part, self.after) for part in item.parts()))
            elif fact:
                yield fact

    def _touching(self, span: Span) -> list[Fix]:
        first = bisect_left(self.fixes, span.start, key=lambda fix: fix.edit.end)
        return self.fixes[first : bisect_right(self.fixes, span.end, key=lambda fix: fix.edit.start)]

    def _innermost(self, spans: list[Span]) -> set[Fix]:
        """A broken link explains why its paragraph differs, so the other fixes there get another round."""
        blamed: set[Fix] = set()
        for span in sorted(spans, key=lambda span: span.end - span.start):
            touching = self._touching(span)
            if blamed.isdisjoint(touching):
                blamed.update(touching)
        return blamed

    def _nearest(self, line: int) -> Fix:
        offset = self.before.line_span(line).start
        index = bisect_left(self.fixes, offset, key=lambda fix: fix.edit.start)
        neighbours = self.fixes[max(index - 1, 0) : index + 1]
        return min(neighbours, key=lambda fix: abs(self.before.line_of(fix.edit.start) - line))
