"""Gives what a host's own parser saw its place in the source.

A host knows a paragraph's line at best, and Python-Markdown knows no lines at all. So the role, prose or formula that
it saw is looked up, by its text, in the one reading of the source.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple, TypeAlias

from qtymark.base.errors import MalformedError
from qtymark.base.findings import Finding
from qtymark.base.prose import shared_start
from qtymark.documents.checker import TEMPLATE, Seen, Spot, directive_spot, spot_of
from qtymark.documents.document import Document
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Block, Directive, Formula, Item, Passage, Role

Kind: TypeAlias = Literal["role", "prose", "formula", "directive"]
_KINDS: dict[type, Kind] = {Role: "role", Passage: "prose", Formula: "formula"}
_CONTEXT = 40
# Of many equal quantities, so many on each side of the host's line are compared.
_NEARBY = 50
_WORD = re.compile(r"[^\W_]+")


class Sight(NamedTuple):
    """What a host saw: `text[start:end]` of a role's content, of some prose or of a formula. For a directive, `text`
    is its `signature`. `line` is where the host believes its block to start, if it knows. With
    `last`, only the lines from `line` to that one count."""

    kind: Kind
    text: str
    start: int = 0
    end: int | None = None
    line: int = 0
    last: int | None = None

    @property
    def typed(self) -> str:
        return self.text[self.start : self.end]


def signature(name: str, argument: str, options: Mapping[str, str], body: str) -> str:
    """What tells one directive from another, however it is indented."""
    return " ".join(f"{name} {argument} {' '.join(f'{key} {value}' for key, value in options.items())} {body}".split())


class _Candidate(NamedTuple):
    line: int
    seen: Seen


class Places:
    """The source is read only once something is looked up."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._spots = list(filter(None, map(document.placed, document.mistakes)))
        self._found: dict[tuple[Kind, str, bool], list[_Candidate]] = {}
        self._taken: set[Seen] = set()

    def find(self, sight: Sight, *, anywhere: bool = True, take: bool = True) -> Seen | None:
        """The next place that reads so, or None if the source has none. With `anywhere`, text counts too that the
        reading took for something else, as where the host knows a directive and the command does not. Without `take`,
        the place stays free for the next call."""
        candidates = self._candidates(sight, in_raw_text=False)
        if not candidates and anywhere:
            candidates = self._candidates(sight, in_raw_text=True)
        first = bisect_left(candidates, sight.line, key=lambda candidate: candidate.line)
        nearby = [*range(first, min(first + _NEARBY, len(candidates))), *range(max(first - _NEARBY, 0), first)]
        if sight.last is not None:
            nearby = [index for index in nearby if sight.line <= candidates[index].line <= sight.last]
        if not nearby:
            return None
        # A host may see one text twice, as with a substitution.
        best = max(nearby, key=lambda i: (likeness(candidates[i].seen, sight), candidates[i].seen not in self._taken))
        seen: Seen = candidates[best].seen
        if take:
            self._taken.add(seen)
            if len(candidates) > _NEARBY:
                del candidates[best]
        return seen

    def _candidates(self, sight: Sight, *, in_raw_text: bool) -> list[_Candidate]:
        key = sight.kind, sight.typed, in_raw_text
        if key not in self._found:
            places = self._in_raw_text(sight) if in_raw_text else self._matches(sight)
            line_of = self.document.source.line_of
            ordered = sorted(places, key=lambda seen: seen.span)
            self._found[key] = [_Candidate(line_of(seen.span.start), seen) for seen in ordered]
        return self._found[key]

    def report(self, findings: Iterable[Finding], seen: Seen, kind: Kind) -> None:
        """Note findings at a place that `find` gave."""
        if kind == "prose" and seen.is_among(self.document.literals):
            return
        for finding in findings:
            spot = directive_spot(finding, seen.excerpt) if kind == "directive" else spot_of(finding, seen)
            self._spots += filter(None, [self.document.placed(spot.unsafe())])

    def is_silenced(self, findings: Iterable[Finding], seen: Seen) -> bool:
        """True of a literal, and where a comment asks for a quantity to be left alone. Autoformat then does too."""
        line = self.document.source.line_of(seen.span.start)
        return self.document.switches.silences_any(findings, line) or seen.is_among(self.document.literals)

    def findings(self, *, prove: bool = False) -> list[Finding]:
        """Those not silenced, and any mistakes in the document's options. Without `prove`, none is safe."""
        spots: list[Spot] = sorted(self._spots, key=lambda spot: spot.span)
        advised = self.document.advised(spots)
        # The proof is the command's: a finding is safe if the command makes the same fix there.
        proved = self.document.spots() if prove and advised else ()
        safe = {(spot.span, spot.finding.suggestion) for spot in proved if spot.finding.safe}
        findings = (spot.finding._replace(safe=(spot.span, spot.finding.suggestion) in safe) for spot in advised)
        return [finding for finding in findings if not self.document.project.is_excluded(finding.path)]

    @cached_property
    def _texts(self) -> dict[Kind, list[tuple[str, Seen]]]:
        texts: dict[Kind, list[tuple[str, Seen]]] = {"role": [], "prose": [], "formula": [], "directive": []}
        try:
            for item in self.document.read():
                for kind, text, seen in _things_in(item):
                    texts[kind].append((text, seen))
        except MalformedError:
            pass  # The host has read it, and its text can still be searched.
        return texts

    def _matches(self, sight: Sight) -> Iterator[Seen]:
        pattern = _pattern(sight.typed)
        for text, whole in self._texts[sight.kind]:
            if sight.kind in ("prose", "formula"):
                yield from (whole._replace(start=match.start(), end=match.end()) for match in pattern.finditer(text))
            elif text.strip() == sight.typed.strip() or _is_template_of(text, sight.typed):
                yield whole

    def _in_raw_text(self, sight: Sight) -> Iterator[Seen]:
        whole = Excerpt(self.document.source.text)
        if sight.kind == "directive":
            for match in re.finditer(rf"(?:\.\. +|\{{){sight.text.split()[0]}[:}}]", whole.text):
                yield Seen(whole.part(match.start(), len(whole.text)), 0, 0)
        elif sight.typed.strip():
            pattern = _pattern(sight.typed, "`" if sight.kind == "role" else "")
            yield from (Seen(whole, *match.span()) for match in pattern.finditer(whole.text))


def _things_in(item: Item) -> Iterator[tuple[Kind, str, Seen]]:
    if isinstance(item, Directive):
        yield "directive", signature(item.name, item.argument, item.options, item.body), Seen(item.excerpt, 0, 0)
    block = item if isinstance(item, Block) else None
    for part in block.parts() if block else [item]:
        if isinstance(part, Role | Passage | Formula):
            yield _KINDS[type(part)], part.excerpt.text, Seen(part.excerpt, 0, len(part.excerpt.text), block)


def _pattern(typed: str, quote: str = "") -> re.Pattern[str]:
    """The same words, however they are wrapped, and not as the end of a longer number."""
    words = r"\s+".join(map(re.escape, typed.split()))
    before = f"(?<={quote})" if quote else r"(?<![0-9])(?<![0-9][.,])" if typed[:1].isdigit() else ""
    return re.compile(f"{before}{words}(?={quote})")


def _is_template_of(template: str, text: str) -> bool:
    fixed = TEMPLATE.split(template) if "{" in template else []
    return 1 < len(fixed) < 6 and re.fullmatch(".*".join(map(re.escape, fixed)), text) is not None


def likeness(seen: Seen, sight: Sight) -> int:
    """How many words around two stretches agree. Hosts differ in their quotes, dashes and other signs."""
    if sight.kind in ("role", "directive"):
        return 0
    ours = _words_around(seen.excerpt.text, seen.start, seen.end)
    theirs = _words_around(sight.text, sight.start, sight.start + len(sight.typed))
    return sum(shared_start(*pair) + (pair[0] == pair[1]) for pair in zip(ours, theirs, strict=True))


def _words_around(text: str, start: int, end: int) -> tuple[list[str], list[str]]:
    return _WORD.findall(text, max(start - _CONTEXT, 0), start)[::-1], _WORD.findall(text, end, end + _CONTEXT)


def in_order(findings: Iterable[Finding]) -> list[Finding]:
    """Sorted by place, and once each: a substitution or an included file may be read many times."""
    return sorted(dict.fromkeys(findings), key=lambda finding: (finding.path or "", finding.line, finding.column))


def as_warnings(findings: Iterable[Finding]) -> list[Finding]:
    """One warning for each quantity: the first finding, whose message goes on with the others."""
    warnings = []
    for _, together in groupby(findings, lambda f: (f.path, f.line, f.column, f.end_line, f.end_column, f.text)):
        first, *others = together
        cited = "; ".join([first.cited_message, *(other.cited_message for other in others)])
        warnings.append(first._replace(message=cited, provision="") if others else first)
    return warnings
