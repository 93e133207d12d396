"""One source file under its project: the options that hold in it, and all that is wrong in it."""

import os
import re
from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from typing import Any

from qtymark.base.errors import MalformedError, OptionError
from qtymark.base.findings import Finding
from qtymark.base.options import split_pairs
from qtymark.base.prose import Span
from qtymark.documents import formats
from qtymark.documents.checker import Checker, Spot, mistake
from qtymark.documents.formats.excerpt import Excerpt
from qtymark.documents.formats.reading import Block, Comment, Item, Problem, Region, Settings
from qtymark.documents.formats.source import Source
from qtymark.documents.language import with_locale_advice
from qtymark.documents.literals import Literals
from qtymark.documents.options import checked_options, profile_for
from qtymark.documents.project import Project
from qtymark.documents.proof import Outline, verdicts
from qtymark.documents.switches import Switches

_ORDER = re.compile(r"\s*qtymark:\s*(.{0,2000}?)\s*\Z", re.DOTALL)
_ADDRESSED = re.compile(r"qtymark[\"']?\s*[:_-]")
# These name their own language.
_SELF_DESCRIBED = ("po", "html")


class Document:
    """Raises `MalformedError`, now or when it is first read, if the text is not of its format."""

    def __init__(self, text: str, syntax: formats.Syntax, project: Project, path: str | None = None) -> None:
        self.source = Source(text)
        self.syntax = syntax
        self.project = project
        self.path = path
        self.folder = os.path.dirname(path) if path else project.folder
        self.profile = project.profile_of(path)
        self.switches = Switches(self.source, project.ignored_in(path))
        self.literals = Literals(text)
        self.mistakes: list[Spot] = []
        self._regions: dict[Span, Region] = {}
        self._names_locale = syntax in _SELF_DESCRIBED
        if syntax in _SELF_DESCRIBED or _ADDRESSED.search(text) or "\nlang:" in text:
            self._take_orders()

    def read(self, wanted: formats.Wanted = lambda _: True) -> Iterator[Item]:
        """The items of the source. `wanted` chooses among its docstrings, cells or pieces of reST."""
        try:
            for item in formats.read(self.source.text, self.syntax, wanted):
                if isinstance(item, Region):
                    self._regions[item.span] = item
                yield item
        except MalformedError as error:
            raise error.at(self.path) from None

    def findings(self) -> list[Finding]:
        """Everything that is wrong, in order."""
        return [spot.finding for spot in self.spots()]

    def spots(self, *, prove: bool = True) -> list[Spot]:
        """The findings with their offsets. Without `prove`, a fix that says it is safe has yet to be proved so."""
        spots, outline = self.checked
        if not prove:
            return spots
        proved = verdicts(outline, dict.fromkeys(spot.fix for spot in spots if spot.fix and spot.finding.safe))
        return [spot if spot.fix in proved else spot.unsafe() for spot in spots]

    @cached_property
    def checked(self) -> tuple[list[Spot], Outline]:
        """The unproved spots, and what a proof needs of the reading that found them."""
        outline = Outline(self.source, self.syntax)
        checker = Checker(self.source, self.profile, self.project, self.folder, self.literals)
        found = list(self.mistakes)
        may_find = partial(checker.may_find, is_rst=self.syntax == "rst")
        if self.syntax not in formats.PLAIN or may_find(self.source.text):
            for item in self.read(lambda excerpt: outline.opens(may_find(excerpt.text))):
                outline.add(item)
                found += checker.check(item)
        spots = sorted(filter(None, map(self.placed, found)), key=lambda spot: spot.span)
        return self.advised(spots), outline

    def advised(self, spots: list[Spot]) -> list[Spot]:
        """The spots of the whole document, with one in place of those that a wrong locale would explain."""
        return with_locale_advice(spots, self.source.text, self.profile, names_locale=self._names_locale)

    def unneeded_comments(self) -> list[Span]:
        """The escape comments that silence nothing."""
        self.spots(prove=False)
        return sorted(self.switches.unused)

    def placed(self, spot: Spot) -> Spot | None:
        """The spot with its finding in place, or None if a comment or the project silences it."""
        if self.switches.silences(spot.finding.rule, self.source.line_of(spot.span.start)):
            return None
        if spot.finding.path:
            # A finding in a data file has its place already.
            return spot
        finding = self.source.place(spot.finding, spot.span)._replace(path=self.path)
        region = next((r for r in self._regions.values() if r.span.start <= spot.span.start < r.span.end), None)
        where = f"{region.name.say(self.profile.language)}: " if region else ""
        return spot._replace(finding=finding._replace(message=where + finding.message))

    def _take_orders(self) -> None:
        comments: list[Excerpt] = []
        for item in self.read(lambda excerpt: "qtymark" in excerpt.text):
            if isinstance(item, Settings):
                self._configure(item.options, item.span)
            elif isinstance(item, Problem) and item.is_in_settings:
                self.mistakes.append(mistake(item.message.say(self.profile.language), item.span, self.source))
            else:
                parts = item.parts() if isinstance(item, Block) and "qtymark" in item.excerpt.text else [item]
                comments += (part.excerpt for part in parts if isinstance(part, Comment))
        for comment in sorted(comments, key=Excerpt.place):
            if order := _ORDER.match(comment.text):
                self._obey(order[1], comment.place(*order.span(1)))

    def _obey(self, order: str, span: Span) -> None:
        try:
            if "=" in order:
                self._configure(split_pairs(order), span)
            else:
                self.switches.obey(order, span)
        except OptionError as error:
            self.mistakes.append(mistake(str(error), span, self.source))

    def _configure(self, options: Mapping[str, Any], span: Span) -> None:
        try:
            self.profile = profile_for(self.profile.given, checked_options(options, "page", "", self.folder))
            self._names_locale |= "locale" in options
        except OptionError as error:
            self.mistakes.append(mistake(str(error), span, self.source))
