"""Checks one file, and fixes it if asked."""

import sys
from difflib import unified_diff
from typing import NamedTuple

from qtymark.base.errors import QtymarkError
from qtymark.base.files import TextFile, decode, read_file, replace_file
from qtymark.base.findings import Finding
from qtymark.base.prose import Span
from qtymark.cli.arguments import STANDARD_INPUT
from qtymark.cli.encodings import declared_encoding, encoding_of_file
from qtymark.cli.excerpts import Excerpt, excerpt_of
from qtymark.cli.interactive import Dialogue
from qtymark.documents.document import Document
from qtymark.documents.fixes import fix_text
from qtymark.documents.formats import Syntax
from qtymark.documents.projects import Projects
from qtymark.documents.word import is_word_file, open_word_file


class Task(NamedTuple):
    """What the flags ask of every file."""

    syntax: Syntax | None
    encoding: str | None
    fix: bool
    diff: bool
    unsafe: bool
    named: frozenset[str]
    dialogue: Dialogue | None = None


class Result(NamedTuple):
    """A file that could not be written has an error, but is checked all the same."""

    path: str
    is_checked: bool = True
    findings: tuple[tuple[Finding, Excerpt | None], ...] = ()
    fixed: int = 0
    diff: str = ""
    error: str = ""
    unneeded_comments: tuple[str, ...] = ()


def check_file(path: str, syntax: Syntax | None, task: Task, projects: Projects) -> Result:
    """Bad input is an error in the result, so that the run goes on."""
    try:
        if is_word_file(path):
            return _check_word_file(path, task, projects)
        return _check_text(path, task.syntax or ("markdown" if path == STANDARD_INPUT else syntax), task, projects)
    except QtymarkError as error:
        message = str(error)
        name = "standard input" if path == STANDARD_INPUT else path
        return Result(path, is_checked=False, error=message if message.startswith(name) else f"{name}: {message}")


def _check_word_file(path: str, task: Task, projects: Projects) -> Result:
    if (task.fix or task.diff) and path in task.named:
        raise QtymarkError(f"{path}: a Word file is never changed; --review OUT.docx writes a copy with the fixes")
    document = open_word_file(path, projects.of(path))
    paragraphs = ((finding, document.line(finding.line)) for finding in document.findings())
    return Result(path, findings=tuple((f, excerpt_of(f, text, Span(0, len(text)))) for f, text in paragraphs))


def _check_text(path: str, syntax: Syntax | None, task: Task, projects: Projects) -> Result:
    if syntax is None:
        raise _refusal(path)
    file = _read(path, syntax, task.encoding)
    project = projects.of(path)
    text, fixed, error = file.text, 0, ""
    if task.fix or task.diff:
        text, fixed = fix_text(text, syntax, project, path, unsafe=task.unsafe, encoding=file.encoding)
        if task.diff:
            return Result(path, fixed=fixed, diff=_diff(path, file.text, text))
        if task.dialogue:
            text, chosen = task.dialogue.fix(Document(text, syntax, project, path), file.encoding)
            # A chosen fix may uncover a safe one.
            text, _ = fix_text(text, syntax, project, path, encoding=file.encoding)
            fixed += chosen
        if error := _save(path, file, text):
            text, fixed = file.text, 0
    document = Document(text, syntax, project, path)
    findings = tuple((finding, _excerpt(document, finding)) for finding in document.findings())
    comments = (
        f'{path}:{document.source.line_of(start)}: note: the comment "{text[start:end]}" is no longer needed'
        for start, end in document.unneeded_comments()
    )
    return Result(path, findings=findings, fixed=fixed, error=error, unneeded_comments=tuple(comments))


def _read(path: str, syntax: Syntax, encoding: str | None) -> TextFile:
    if path == STANDARD_INPUT:
        data = sys.stdin.buffer.read()
        return decode(data, "standard input", encoding or declared_encoding(data, syntax))
    return read_file(path, encoding or encoding_of_file(path, syntax))


def _refusal(path: str) -> QtymarkError:
    try:
        with open(path, "rb"):
            return QtymarkError(f"{path}: this type of file is not read; if it is text, say which with --syntax")
    except OSError as error:
        return QtymarkError(f"{path}: {error.strerror}")


def _excerpt(document: Document, finding: Finding) -> Excerpt | None:
    if finding.path != document.path:
        return None
    return excerpt_of(finding, document.source.text, document.source.line_span(finding.line))


def _save(path: str, file: TextFile, fixed: str) -> str:
    """Write the fixed text, or say why that failed."""
    try:
        if path == STANDARD_INPUT:
            sys.stdout.buffer.write(file.encode(fixed))
        elif fixed != file.text:
            if read_file(path, file.encoding).text != file.text:
                return f"{path}: not fixed: it was changed while it was being checked"
            replace_file(path, file.encode(fixed))
    except BrokenPipeError:
        raise
    except OSError as error:
        return f"{path}: not fixed: {error.strerror}"
    return ""


def _diff(path: str, old: str, new: str) -> str:
    return "".join(unified_diff(_lines(old), _lines(new), path, path)) if old != new else ""


def _lines(text: str) -> list[str]:
    *whole, last = text.split("\n")
    unfinished = [f"{last}\n\\ No newline at end of file\n"] if last else []
    return [f"{line}\n" for line in whole] + unfinished
