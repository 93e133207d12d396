"""The quantity under the cursor."""

from typing import NamedTuple

from qtymark.base.prose import Span
from qtymark.documents.formats.reading import Passage, Role
from qtymark.documents.options import profile_for
from qtymark.documents.prose.check import check_prose
from qtymark.documents.roles import ROLES
from qtymark.lsp.buffer import Buffer, touches
from qtymark.rules.check import Mode


class Quantity(NamedTuple):
    """`content` is what a role has, or would have. It `is_certain` if a role would mean just what the text does."""

    span: Span
    content: str
    mode: Mode = "qty"
    is_role: bool = False
    is_certain: bool = True


def quantity_at(buffer: Buffer, offset: int) -> Quantity | None:
    cursor = Span(offset, offset)
    # Only under this option does the scanner say what a role would hold.
    profile = profile_for(buffer.document.profile.given, {"autoformat": True})
    for part in buffer.parts_at(offset):
        if isinstance(part, Role) and touches(part.excerpt.place(), cursor):
            return Quantity(part.excerpt.place(), part.excerpt.text, ROLES[part.name], is_role=True)
        if isinstance(part, Passage):
            for sighting in sorted(check_prose(part.prose, profile), key=lambda sighting: not sighting.role):
                span = part.excerpt.place(sighting.start, sighting.end)
                if touches(span, cursor):
                    content = sighting.role or part.prose.text[sighting.start : sighting.end]
                    return Quantity(span, content, is_certain=bool(sighting.role))
    return None
