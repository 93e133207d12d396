"""Puts a quantity into a role."""

from collections import Counter

from qtymark.base.errors import MalformedError
from qtymark.base.findings import Edit, apply_edits
from qtymark.base.prose import Span
from qtymark.documents.formats import Syntax
from qtymark.documents.formats.reading import Role
from qtymark.documents.roles import render_role
from qtymark.lsp.buffer import Buffer
from qtymark.lsp.quantities import quantity_at
from qtymark.lsp.shape import markup_of, parts_of

# A docstring or a translation may be in either markup, and the spelling with colons works in both.
_OPENERS: dict[Syntax, str] = {
    "markdown": "{qty}",
    "quarto": "{qty}",
    "notebook": "{qty}",
    "rst": ":qty:",
    "python": ":qty:",
    "po": ":qty:",
}


def wrapping(buffer: Buffer, selection: Span) -> Edit | None:
    """The edit for the selected text, or for the quantity under the cursor if nothing about it is doubtful."""
    document = buffer.document
    quantity = quantity_at(buffer, selection.start)
    if document.syntax not in _OPENERS or (quantity and quantity.is_role):
        return None
    if quantity and quantity.is_certain and selection.end <= quantity.span.end:
        span, content = quantity.span, quantity.content
    else:
        span, content = selection, buffer.text[selection.start : selection.end]
        is_value = any(character.isdigit() for character in content) and content == content.strip()
        if not is_value or not render_role(content, "qty", document.profile, document.folder).is_readable:
            return None
    edit = Edit(*span, f"{_OPENERS[document.syntax]}`{content}`")
    return edit if _is_proved(buffer, edit) else None


def _is_proved(buffer: Buffer, edit: Edit) -> bool:
    """True if the parser sees one more role, and the same markup."""
    try:
        new = list(parts_of(buffer.edited(apply_edits(buffer.text, [edit]))))
    except MalformedError:
        return False
    old = list(parts_of(buffer.document))
    roles_before, roles_after = (sum(isinstance(part, Role) for part in parts) for parts in (old, new))
    markup_before, markup_after = Counter(markup_of(old)), Counter(markup_of(new))
    # The role is one piece of markup itself.
    is_kept = markup_before <= markup_after and markup_after.total() == markup_before.total() + 1
    return roles_after == roles_before + 1 and is_kept
