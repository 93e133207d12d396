"""`--interactive`: the author chooses each fix that is not safe."""

import sys

from qtymark.base.findings import apply_edits
from qtymark.cli.excerpts import describe, excerpt_of
from qtymark.documents.checker import Spot
from qtymark.documents.document import Document
from qtymark.documents.fixes import proved_edits
from qtymark.documents.reports import printable


class Dialogue:
    """Lasts for a run, so that one answer can stand for the same text in later files."""

    def __init__(self) -> None:
        self._is_over = False
        self._standing: dict[tuple[str, str, tuple[str, ...]], str | None] = {}

    def fix(self, document: Document, encoding: str) -> tuple[str, int]:
        """The text with the chosen fixes, and how many they are."""
        chosen: dict[int, tuple[Spot, str]] = {}
        for spot in document.spots():
            if self._is_over or spot.span.start in chosen:
                continue
            # A reading that would break the markup here is not offered.
            choices = tuple(
                r for r in spot.readings if proved_edits(document, [(spot, r)], unsafe=True, encoding=encoding)
            )
            if choices and (choice := self._choose(document, spot, choices)):
                chosen[spot.span.start] = spot, choice
        edits = proved_edits(document, chosen.values(), unsafe=True, encoding=encoding)
        return apply_edits(document.source.text, edits), len(chosen)

    def _choose(self, document: Document, spot: Spot, choices: tuple[str, ...]) -> str | None:
        finding = spot.finding
        question = finding.rule, finding.text, choices
        if question in self._standing:
            return self._standing[question]
        excerpt = excerpt_of(finding, document.source.text, document.source.line_span(finding.line))
        print(describe(finding, excerpt, sys.stdout), end="")
        answers: dict[str, str | None] = {"": None, "n": None}
        for number, choice in enumerate(choices, 1):
            print(f"  {number}  {printable(choice)}")
            answers[str(number)] = choice
        if len(choices) == 1:
            answers["y"] = choices[0]
        answer = self._ask(answers)
        if answer.endswith("!"):
            self._standing[question] = answers[answer.removesuffix("!")]
        return answers[answer.removesuffix("!")]

    def _ask(self, answers: dict[str, str | None]) -> str:
        while True:
            try:
                answer = input("Write which? A number; n: none; add ! for all like it; q: ask no more. [n] ")
            except (EOFError, KeyboardInterrupt):
                # What was chosen so far is still written.
                answer = "q"
            print()
            answer = answer.strip().lower()
            if answer == "q":
                self._is_over = True
                return "n"
            if answer.removesuffix("!") in answers:
                return answer
