"""Autoformat for the Markdown hosts: puts a stand-in role in place of each unmarked quantity.

The host may take for code what qtymark took for prose, so a stand-in that the host did not read as a role
must give the author's text back.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator

from qtymark.base.characters import MINUS
from qtymark.base.findings import Edit, apply_edits
from qtymark.base.prose import Prose, Span
from qtymark.documents.document import Document, is_inside
from qtymark.documents.formats.blocks import Block
from qtymark.documents.prose.candidates import possible_quantities
from qtymark.documents.prose.check import Sighting, check_prose
from qtymark.documents.roles import Rendering, render_role
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile

# A noncharacter, which no document holds, and the number of the quantity.
_MARK = "\ufdd3"
_STAND_IN = re.compile(rf"\{{qty\}}`({_MARK}[0-9]+)`")


class Autoformat:
    def __init__(self, page: Document) -> None:
        self.page = page
        # By the content of a stand-in: what to typeset, and what the author typed.
        self.contents: dict[str, str] = {}
        self._typed: dict[str, str] = {}

    def marked(self, text: str) -> str:
        """`text` is the page as the host has it by now, with any snippets included."""
        if not self.page.profile.options["autoformat"]:
            return text
        current = Document(text, "markdown", self.page.project, self.page.path)
        edits = []
        for block in current.source.blocks(list(possible_quantities(text, self.page.profile))):
            for span, content in self._quantities(current, block):
                key = f"{_MARK}{len(self.contents)}"
                self.contents[key], self._typed[key] = content, text[span.start : span.end]
                edits.append(Edit(*span, f"{{qty}}`{key}`"))
        return apply_edits(text, edits)

    def restored(self, text: str, escape: Callable[[str], str] = str) -> str:
        if _MARK not in text:
            return text
        return _STAND_IN.sub(lambda role: escape(self._typed[role[1]]) if role[1] in self._typed else role[0], text)

    def _quantities(self, current: Document, block: Block) -> Iterator[tuple[Span, str]]:
        if block.kind != "prose" or block.syntax != "markdown" or block.zone == "html":
            return
        text, passage = current.source.text, current.source.passage(block)
        for sighting in check_prose(Prose(passage.text), self.page.profile):
            span = passage.source_span(sighting.start, sighting.end)
            typed = text[span.start : span.end].replace("<sup>", "").replace("</sup>", "")
            beside = text[max(span.start - 1, 0) : span.start] + text[span.end : span.end + 1]
            in_markup = "<" in typed or set(beside) & set("`\\") or is_inside(span, passage.frozen)
            # These hosts make a heading's anchor from its typeset text, so a repair would break links to it.
            if not sighting.role or in_markup or (block.zone == "title" and sighting.findings):
                continue
            if not current.switches.silences_any(sighting.findings, current.source.line_of(span.start)):
                yield span, sighting.role


_TIMES = re.compile(r"(?<![^\W\d])x(?![^\W\d])")
# A symbol with the digit before it, if the two touch: `5%` is not `5 %`.
_SYMBOL = re.compile(r"[0-9]?(?:[^\W\d_]+|[%‰°])")
_EXPONENT = re.compile(rf"[⁰¹²³⁴-⁹⁻]|{MINUS}")


def autoformatted(typed: str, sighting: Sighting, profile: Profile) -> Rendering | None:
    """The quantity `typed`, typeset and with its safe fixes made. None if it is doubtful, or if typesetting would
    do more: respell `MB/day` as `MB/d`, or put into `5%` a space that no rule asks for."""
    if not sighting.role:
        return None
    rendering = render_role(sighting.role, "qty", profile)
    mended = next((finding.suggestion for finding in sighting.findings if finding.safe), None) or typed
    # A page that asks for rounding or conversion wants its values changed.
    is_faithful = profile.computes or _symbols(write_text(rendering.runs)) == _symbols(mended)
    return rendering if rendering.is_readable and is_faithful else None


def _symbols(text: str) -> list[str]:
    return _SYMBOL.findall(unicodedata.normalize("NFKC", _EXPONENT.sub(" ", _TIMES.sub("×", text))))
