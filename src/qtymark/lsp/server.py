"""The protocol: which request gets which answer, and when findings are sent."""

import asyncio
import contextlib
from collections.abc import Callable
from typing import TypeVar

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from qtymark.base.errors import MalformedError, QtymarkError
from qtymark.base.version import VERSION
from qtymark.lsp.actions import KINDS, code_actions
from qtymark.lsp.buffer import SOURCE, Buffer
from qtymark.lsp.completion import TRIGGERS, completions
from qtymark.lsp.hover import hover
from qtymark.lsp.settings import Settings

# Keystrokes closer together than this are checked once.
_PAUSE_SECONDS = 0.05
# While previews keep up with the author, the check of the whole document waits for a longer pause.
_REST_SECONDS = 0.4
_WATCH_SECONDS = 1.0

Answer = TypeVar("Answer")


class Server(LanguageServer):
    def __init__(self, settings: Settings) -> None:
        super().__init__(SOURCE, VERSION, text_document_sync_kind=types.TextDocumentSyncKind.Full)
        self.settings = settings
        self._buffers: dict[str, Buffer | None] = {}
        self._timers: dict[str, asyncio.TimerHandle] = {}
        # By document: the last version that was checked whole, and the diagnostics of a later one's preview.
        self._checked: dict[str, Buffer] = {}
        self._previews: dict[str, list[types.Diagnostic]] = {}
        # By document: why its configuration cannot be used.
        self._errors: dict[str, str] = {}
        self._told: set[str] = set()

    def answer(self, uri: str, question: Callable[[Buffer], Answer]) -> Answer | None:
        """None while the document or its configuration cannot be read; its one diagnostic says why."""
        with contextlib.suppress(QtymarkError):
            if buffer := self._buffer(uri):
                return question(buffer)
        return None

    def check_soon(self, uri: str) -> None:
        self._forget(uri)
        preview = self._preview(uri)
        if preview is not None:
            self._previews[uri] = preview
            self._publish(uri, preview)
        pause = _PAUSE_SECONDS if preview is None else _REST_SECONDS
        self._timers[uri] = asyncio.get_running_loop().call_later(pause, self._check, uri)

    def close(self, uri: str) -> None:
        self._forget(uri)
        self._checked.pop(uri, None)
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))

    def reload(self) -> None:
        self.settings.forget()
        self._checked.clear()
        for document in self.workspace.text_documents.values():
            self.check_soon(document.uri)

    def watch(self) -> None:
        """An error may lie in a file that is not known yet, such as an edition's, so it is tried again too."""
        asyncio.get_running_loop().call_later(_WATCH_SECONDS, self.watch)
        if self.settings.have_changed() or any(error != self._error_in(uri) for uri, error in self._errors.items()):
            self.reload()

    def _forget(self, uri: str) -> None:
        self._buffers.pop(uri, None)
        self._errors.pop(uri, None)
        self._previews.pop(uri, None)
        if timer := self._timers.pop(uri, None):
            timer.cancel()

    def _buffer(self, uri: str) -> Buffer | None:
        if self.settings.have_changed():
            self.reload()
        if uri not in self._buffers and uri in self._timers:
            self._buffers[uri] = self._read(uri)
        return self._buffers.get(uri)

    def _read(self, uri: str) -> Buffer | None:
        opened = self.workspace.get_text_document(uri)
        document = self.settings.document(opened.source, _path_of(uri), opened.language_id)
        encoding = types.PositionEncodingKind(self.workspace.position_encoding or "utf-16")
        return Buffer(uri, document, encoding.value) if document else None

    def _error_in(self, uri: str) -> str | None:
        try:
            if buffer := self._read(uri):
                buffer.document.project.new_findings(())
        except QtymarkError as error:
            return str(error)
        return None

    def _preview(self, uri: str) -> list[types.Diagnostic] | None:
        with contextlib.suppress(QtymarkError):
            if uri in self._checked and not self.settings.have_changed():
                return self._checked[uri].preview(self.workspace.get_text_document(uri).source)
        return None

    def _check(self, uri: str) -> None:
        self._checked.pop(uri, None)
        try:
            buffer = self._buffer(uri)
            diagnostics = buffer.check() if buffer else []
            self._checked.update({uri: buffer} if buffer else {})
            for note in self.settings.notes_on(buffer.document.path) if buffer and buffer.document.path else ():
                self._tell(note, types.MessageType.Info)
        except MalformedError as error:
            diagnostics = [_not_checked(error, error.line or 1, types.DiagnosticSeverity.Information)]
        except QtymarkError as error:
            # Findings under other options than the project's would be false alarms.
            diagnostics = [_not_checked(error, 1, types.DiagnosticSeverity.Error)]
            if cause := self._error_in(uri):
                self._errors[uri] = cause
            self._tell(str(error), types.MessageType.Error)
        if diagnostics != self._previews.pop(uri, None):
            self._publish(uri, diagnostics)
        if uri in self._checked:
            self._checked[uri].prepare_previews()

    def _publish(self, uri: str, diagnostics: list[types.Diagnostic]) -> None:
        version = self.workspace.get_text_document(uri).version
        self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, diagnostics, version))

    def _tell(self, message: str, kind: types.MessageType) -> None:
        if message not in self._told:
            self._told.add(message)
            self.window_show_message(types.ShowMessageParams(kind, f"{SOURCE}: {message}"))


def _path_of(uri: str) -> str | None:
    return to_fs_path(uri) if uri.startswith("file:") else None


def _not_checked(error: QtymarkError, line: int, severity: types.DiagnosticSeverity) -> types.Diagnostic:
    start = types.Position(max(line - 1, 0), 0)
    return types.Diagnostic(types.Range(start, start), f"not checked: {error}", severity, source=SOURCE)


def new_server(settings: Settings) -> Server:
    server = Server(settings)

    @server.feature(types.INITIALIZED)
    def initialized(params: types.InitializedParams) -> None:
        server.watch()

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    def opened(params: types.DidOpenTextDocumentParams) -> None:
        server.check_soon(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    def changed(params: types.DidChangeTextDocumentParams) -> None:
        server.check_soon(params.text_document.uri)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        server.close(params.text_document.uri)

    @server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
    def files_changed(params: types.DidChangeWatchedFilesParams) -> None:
        server.reload()

    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def saved(params: types.DidSaveTextDocumentParams) -> None:
        # It may be a table's data, or a file that a site's configuration inherits from.
        server.reload()

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions(code_action_kinds=KINDS))
    def actions(params: types.CodeActionParams) -> list[types.CodeAction] | None:
        return server.answer(params.text_document.uri, lambda buffer: code_actions(buffer, params))

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    def hovered(params: types.HoverParams) -> types.Hover | None:
        return server.answer(params.text_document.uri, lambda buffer: hover(buffer, params.position))

    @server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=TRIGGERS))
    def complete(params: types.CompletionParams) -> types.CompletionList | None:
        return server.answer(params.text_document.uri, lambda buffer: completions(buffer, params.position))

    return server
