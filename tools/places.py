"""Lists the places in a folder of docs where a unit may stand, so that they can be labelled for `docs/accuracy.md`.

    python tools/places.py FOLDER [--locale pl] [--sample N] [--seed S] [--only found|silent]

The filter knows no units. It takes a number before letters or a degree sign, in prose and in formulas, and a short
word in brackets in a column's heading or with a solidus after "in". Each line says which rules report the place.
"""

import argparse
import random
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from qtymark.base.errors import MalformedError
from qtymark.base.prose import OPAQUE
from qtymark.documents.document import Document
from qtymark.documents.formats import syntax_of
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Block, Formula, Passage
from qtymark.documents.project import Project

_NUMBER = r"(?<![\w.,])[0-9][0-9.,]*+"
_LETTER = r"(?:[^\W\d_]|[°˚℃])"
_AFTER_NUMBER = rf"{_NUMBER}(?:{_LETTER}|\s(?P<word>{_LETTER}{{1,7}}+)(?!{_LETTER}))[^\s,;){OPAQUE}]*"
_AFTER_IN = r"\b(?:in|w) [^\W\d]{1,5}\^?[23]?/\S+"
_IN_PROSE = re.compile(rf"{_AFTER_NUMBER}|{_AFTER_IN}|{_NUMBER} ?(?P<markup>{OPAQUE})")
_IN_HEADING = re.compile(rf"{_IN_PROSE.pattern}|[(\[][^()\[\]]{{1,9}}[)\]]")
_TEX_FILLER = r"(?:[\s~{]|\\[,; ]|\\(?:mathrm|text|rm|mbox)\b)*+"
_IN_TEX = re.compile(rf"(?<![_^])(?<![_^]\{{){_NUMBER}{_TEX_FILLER}(?:[A-Za-z]+|\\mu|\\Omega)(?![_(\w])")
_WORDS = re.compile(r"([0-9]\s)?([^\W\d]+)")
_CONTEXT = 32


class Place(NamedTuple):
    """`word` is what follows the number after a space."""

    where: str
    shown: str
    rules: str
    word: str | None


def stretches(document: Document) -> Iterator[tuple[Excerpt, re.Pattern[str]]]:
    for item in document.read():
        for part in item.parts() if isinstance(item, Block) else [item]:
            if isinstance(part, Passage):
                yield part.excerpt, _IN_HEADING if part.prose.setting == "column-heading" else _IN_PROSE
            elif isinstance(part, Formula):
                yield part.excerpt, _IN_TEX


def places_in(document: Document, name: str, words: Counter[tuple[bool, str]]) -> Iterator[Place]:
    """Also counts each word, by whether it follows a number."""
    spots, text = document.spots(prove=False), document.source.text
    for excerpt, pattern in stretches(document):
        words.update((bool(number), word) for number, word in _WORDS.findall(excerpt.text))
        for match in pattern.finditer(excerpt.text):
            start, end = excerpt.place(*match.span())
            if match.groupdict().get("markup") and not re.search(r"\$|:math:", text[start:end]):
                continue
            rules = {spot.finding.rule for spot in spots if spot.span.start < end and start < spot.span.end}
            shown = f"{text[max(start - _CONTEXT, 0) : start]}⟦{text[start:end][:60]}⟧{text[end : end + _CONTEXT]}"
            where = f"{name}:{document.source.line_of(start)}"
            yield Place(where, " ".join(shown.split()), ",".join(sorted(rules)), match.groupdict().get("word"))


def places_of(folder: Path, locale: str) -> list[Place]:
    project = Project(str(folder), {"locale": locale})
    words: Counter[tuple[bool, str]] = Counter()
    places: list[Place] = []
    for path in sorted(folder.rglob("*")):
        if path.is_file() and (syntax := syntax_of(str(path))):
            try:
                document = Document(path.read_text(encoding="utf-8"), syntax, project, str(path))
                places += places_in(document, str(path.relative_to(folder)), words)
            except (MalformedError, UnicodeError) as error:
                print(f"{path}: {error}", file=sys.stderr)

    def is_ordinary(word: str) -> bool:
        return len(word) > 1 and words[False, word] > 3 * words[True, word]

    return [place for place in places if not (place.word and is_ordinary(place.word))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--locale", default="en")
    parser.add_argument("--only", choices=("found", "silent"), help="only places with a finding, or with none")
    parser.add_argument("--sample", type=int, help="how many places to draw")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    every = places_of(arguments.folder, arguments.locale)
    places = [place for place in every if arguments.only in (None, "found" if place.rules else "silent")]
    if arguments.sample is not None and arguments.sample < len(places):
        places = random.Random(arguments.seed).sample(places, arguments.sample)
    for place in places:
        print(f"{place.rules or '-'}\t{place.shown}\t{place.where}")
    print(f"{len(every)} places, {sum(bool(place.rules) for place in every)} with a finding; {len(places)} shown")


if __name__ == "__main__":
    main()
