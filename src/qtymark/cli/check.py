"""`qtymark check`."""

import argparse
import os
import sys
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from qtymark.base.errors import QtymarkError
from qtymark.base.files import TextFile, decode, read_file, replace_file
from qtymark.base.findings import Finding
from qtymark.base.options import Options
from qtymark.cli.arguments import given_options
from qtymark.cli.display import Display
from qtymark.cli.projects import Projects
from qtymark.cli.walk import find_files
from qtymark.documents.document import Document, syntax_of
from qtymark.documents.formats.blocks import Syntax

_STANDARD_INPUT = "-"
# Below this many bytes, starting more processes costs more than it saves.
_PARALLEL_FROM = 1_500_000
_EXCERPT_WIDTH = 100


class Task(NamedTuple):
    syntax: Syntax | None
    encoding: str | None
    fix: bool
    diff: bool
    unsafe: bool
    excerpts: bool


class Result(NamedTuple):
    """Each finding comes with the part of its line around it, and the column at which that part starts."""

    findings: tuple[tuple[Finding, str, int], ...] = ()
    fixed: int = 0
    diff: str = ""
    error: str = ""


def run_check(arguments: argparse.Namespace, projects: Projects) -> int:
    task = Task(
        arguments.syntax,
        arguments.encoding,
        arguments.fix,
        arguments.diff,
        arguments.unsafe_fixes,
        arguments.format == "text",
    )
    paths = list(find_files(arguments.paths, projects))
    # With --fix, standard output carries the fixed text of standard input.
    busy = task.diff or (task.fix and _STANDARD_INPUT in paths)
    display = Display(arguments.format, sys.stderr if busy else sys.stdout, statistics=arguments.statistics)
    failed = changed = False
    for result in _results(paths, task, projects, arguments):
        if result.error:
            print(f"qtymark: {result.error}", file=sys.stderr)
        sys.stdout.write(result.diff)
        failed, changed = failed or bool(result.error), changed or bool(result.diff)
        display.fixed += result.fixed
        for found in result.findings:
            display.show(*found)
    display.finish(len(paths), would_fix=task.diff, did_fix=task.fix)
    return 2 if failed else 1 if display.counts or changed else 0


def _results(paths: list[str], task: Task, projects: Projects, arguments: argparse.Namespace) -> Iterator[Result]:
    jobs = arguments.jobs
    if not jobs and len(paths) > 1 and sum(os.path.getsize(p) for p in paths if os.path.isfile(p)) > _PARALLEL_FROM:
        jobs = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if not jobs or jobs < 2 or _STANDARD_INPUT in paths:
        yield from (check_file(path, task, projects) for path in paths)
        return
    from concurrent.futures import ProcessPoolExecutor

    settings = given_options(arguments), arguments.config
    with ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=settings) as pool:
        try:
            yield from pool.map(partial(_check_in_worker, task=task), paths, chunksize=max(len(paths) // (jobs * 8), 1))
        finally:
            pool.shutdown(cancel_futures=True)


_worker_projects: list[Projects] = []


def _start_worker(given: Options, config_file: str | None) -> None:
    _worker_projects.append(Projects(given, config_file))


def _check_in_worker(path: str, task: Task) -> Result:
    return check_file(path, task, _worker_projects[0])


def check_file(path: str, task: Task, projects: Projects) -> Result:
    try:
        return _check(path, task, projects)
    except QtymarkError as error:
        return Result(error=str(error))


def _check(path: str, task: Task, projects: Projects) -> Result:
    piped = path == _STANDARD_INPUT
    file = decode(sys.stdin.buffer.read(), "standard input", task.encoding) if piped else read_file(path, task.encoding)
    syntax = task.syntax or ("markdown" if piped else syntax_of(path))
    if syntax is None:
        raise QtymarkError(f"{path}: not a .rst, .md or .txt file; say what it is with --syntax")
    project = projects.at(os.path.dirname(path) or ".")
    result, text = Result(), file.text
    if task.fix or task.diff:
        from qtymark.documents.fixes import fix_text

        fixed, count = fix_text(text, syntax, project, path, unsafe=task.unsafe, encoding=file.encoding)
        if task.diff:
            return Result(fixed=count, diff=_diff(path, text, fixed))
        error = _save(path, file, fixed)
        result, text = (Result(error=error), text) if error else (Result(fixed=count), fixed)
    page = Document(text, syntax, project, path)
    return result._replace(findings=tuple((f, *_excerpt(page, f, task)) for f in page.findings()))


def _excerpt(page: Document, finding: Finding, task: Task) -> tuple[str, int]:
    if not task.excerpts or finding.path != page.path:
        return "", 1
    line = page.source.line_span(finding.line)
    skipped = max(finding.column - _EXCERPT_WIDTH // 2, 0) if line.end - line.start > _EXCERPT_WIDTH else 0
    start = line.start + skipped
    return page.source.text[start : min(line.end, start + _EXCERPT_WIDTH)], skipped + 1


def _save(path: str, file: TextFile, fixed: str) -> str:
    """Write the fixed text, or say why that failed."""
    try:
        if path == _STANDARD_INPUT:
            sys.stdout.buffer.write(file.encode(fixed))
        elif fixed != file.text:
            replace_file(path, file.encode(fixed))
    except BrokenPipeError:
        raise
    except OSError as error:
        return f"{path}: not fixed: {error.strerror}"
    return ""


def _diff(path: str, old: str, new: str) -> str:
    from difflib import unified_diff

    def lines(text: str) -> list[str]:
        *whole, last = text.split("\n")
        return [line + "\n" for line in whole] + [last + "\n\\ No newline at end of file\n"] * bool(last)

    return "".join(unified_diff(lines(old), lines(new), path, path)) if old != new else ""
