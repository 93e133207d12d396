"""Code actions. Each edit is proved on the format's real parser before it is offered."""

from collections.abc import Iterator, Sequence

from lsprotocol import types

from qtymark.base.findings import Edit
from qtymark.base.prose import Span
from qtymark.base.words import Words
from qtymark.documents.checker import Spot
from qtymark.documents.fixes import fix_text, proved_edits
from qtymark.documents.formats.source import Source
from qtymark.lsp.buffer import Buffer, touches
from qtymark.lsp.silencing import silencing
from qtymark.lsp.wrapping import wrapping

_FIX = types.CodeActionKind.QuickFix.value
_FIX_ALL = f"{types.CodeActionKind.SourceFixAll.value}.qtymark"
_REWRITE = types.CodeActionKind.RefactorRewrite.value
KINDS = [_FIX, _FIX_ALL, _REWRITE]
# Each needs a parse or two, and a longer menu helps nobody. A large selection wants "fix all".
_MOST_FINDINGS = 5

_WRITE = Words('Write "{text}"')
_WRITE_IF_MEANT = Words('Write "{text}", if that is meant')
_ALL_SAFE = Words("Fix all quantities that are safe to fix")
_WRAP = Words("Put into a role: {role}")


def code_actions(buffer: Buffer, params: types.CodeActionParams) -> list[types.CodeAction]:
    only = [getattr(kind, "value", kind) for kind in params.context.only or ()]
    wanted = {kind for kind in KINDS if not only or any(f"{kind}.".startswith(f"{asked}.") for asked in only)}
    selection = Span(buffer.positions.offset_of(params.range.start), buffer.positions.offset_of(params.range.end))
    spots = [spot for spot in buffer.spots if touches(spot.span, selection)][:_MOST_FINDINGS]
    actions: list[types.CodeAction] = []
    if _FIX in wanted:
        actions += (action for spot in spots for action in _fixes(buffer, spot))
    # Some editors ask at every move of the cursor, only to light a bulb.
    is_asked = bool(only or spots) or params.context.trigger_kind != types.CodeActionTriggerKind.Automatic
    if _FIX_ALL in wanted and is_asked and (edits := _all_safe(buffer)):
        actions.append(_action(buffer, _ALL_SAFE, _FIX_ALL, edits))
    if _REWRITE in wanted and (edit := wrapping(buffer, selection)):
        actions.append(_action(buffer, _WRAP.fill(role=edit.replacement), _REWRITE, [edit]))
    for spot in spots if _FIX in wanted else ():
        if silence := silencing(buffer, spot):
            actions.append(_action(buffer, silence.title, _FIX, silence.edits, spot))
    # Two findings of one quantity often share their fix.
    return list({(action.title, str(action.edit)): action for action in actions}.values())


def _fixes(buffer: Buffer, spot: Spot) -> Iterator[types.CodeAction]:
    if spot.finding.safe and (edits := proved_edits(buffer.document, [(spot, None)])):
        action = _action(buffer, _WRITE.fill(text=spot.suggestion), _FIX, edits, spot)
        action.is_preferred = True
        yield action
        return
    for reading in spot.readings:
        if edits := proved_edits(buffer.document, [(spot, reading)], unsafe=True):
            yield _action(buffer, _WRITE_IF_MEANT.fill(text=reading), _FIX, edits, spot)


def _all_safe(buffer: Buffer) -> list[Edit]:
    """What `--fix` would do, as an edit to a line, so that the cursor and any marks stay where they are."""
    document = buffer.document
    if not any(spot.finding.safe for spot in document.spots(prove=False)):
        return []
    fixed, _ = fix_text(buffer.text, document.syntax, document.project, document.path)
    old, new = list(document.source.line_spans(1)), list(Source(fixed).line_spans(1))
    if len(old) != len(new):
        return [Edit(0, len(buffer.text), fixed)]
    lines = (Edit(*span, fixed[start:end]) for span, (start, end) in zip(old, new, strict=True))
    return [line for line in lines if line.replacement != buffer.text[line.start : line.end]]


def _action(
    buffer: Buffer, title: Words, kind: str, edits: Sequence[Edit], spot: Spot | None = None
) -> types.CodeAction:
    diagnostics = [buffer.diagnostic(spot)] if spot else None
    return types.CodeAction(title.say(buffer.language), kind, diagnostics, edit=buffer.workspace_edit(edits))
