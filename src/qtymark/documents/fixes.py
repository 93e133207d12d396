"""Writes fixes into a source. None is written unproved."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from qtymark.base.findings import Edit, apply_edits
from qtymark.documents.checker import Spot
from qtymark.documents.document import Document
from qtymark.documents.formats import Syntax
from qtymark.documents.formats.reading import Structure
from qtymark.documents.project import Project
from qtymark.documents.proof import Fix, Proof, apart, prove

# One fix may uncover the next.
_MOST_PASSES = 10
_LINK = re.compile(r"`(?:[^`<]*<)?([^`<>]+?)_?>?`_|:ref:`(?:[^`<]*<)?(?:[^`<>:]*:)?([^`<>]+)>?`|#([\w%-]+)")


def fix_text(
    text: str,
    syntax: Syntax,
    project: Project,
    path: str | None = None,
    *,
    unsafe: bool = False,
    encoding: str = "utf-8",
) -> tuple[str, int]:
    """The fixed text, and how many quantities changed. A fix that `encoding` cannot hold is skipped."""
    count = 0
    for _ in range(_MOST_PASSES):
        document = Document(text, syntax, project, path)
        spots = (spot for spot in document.spots(prove=False) if spot.finding.safe or unsafe)
        proof = _proof(document, ((spot, None) for spot in spots), unsafe, encoding)
        if not proof.edits:
            break
        text, count = apply_edits(text, proof.edits), count or len(proof.fixes)
    return text, count


def proved_edits(
    document: Document, chosen: Iterable[tuple[Spot, str | None]], *, unsafe: bool = False, encoding: str = "utf-8"
) -> list[Edit]:
    """The edits that make some fixes, less any that would break markup. Each spot comes with one of its `choices`, or
    with None for its suggestion. With `unsafe`, a fix may change an anchor that the document does not link to."""
    return _proof(document, chosen, unsafe, encoding).edits


def _proof(document: Document, chosen: Iterable[tuple[Spot, str | None]], unsafe: bool, encoding: str) -> Proof:
    fixes: dict[int, Fix] = {}
    for spot, choice in chosen:
        is_suggestion = choice is None or choice == spot.finding.suggestion
        text = _encodable((spot.suggestion if is_suggestion else choice) or "", encoding)
        if text and spot.seen and (fix := spot.seen.fix(text)):
            # One fix to a quantity; the next pass sees what is left.
            fixes.setdefault(spot.span.start, fix)
    _, outline = document.checked
    proof = prove(outline, apart(fixes.values())[0], unsafe=unsafe)
    linked = cache(lambda: {_slug(link[link.lastindex or 0]) for link in _LINK.finditer(document.source.text)})
    dangling = {fix for fix in proof.unsafe if not _names(fix).isdisjoint(linked())}
    return prove(outline, set(proof.fixes) - dangling, unsafe=unsafe) if dangling else proof


def _names(fix: Fix) -> set[str]:
    """What a link to the heading or the named link around a fix would say."""
    pliable = (part for part in fix.block.parts() if isinstance(part, Structure) and part.pliable)
    return {_slug(part.fact if isinstance(part.fact, str) else fix.block.excerpt.text) for part in pliable}


def _slug(text: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text).lower())


def _encodable(text: str, encoding: str) -> str | None:
    # Code pages have the micro sign, but no Greek mu.
    for candidate in (text, text.replace("μ", "\u00b5")):
        try:
            candidate.encode(encoding)
        except UnicodeEncodeError:
            if encoding.startswith("utf"):
                return text
        else:
            return candidate
    return None
