"""`qtymark check`."""

import argparse
import os
import sys
from collections.abc import Iterable, Iterator
from functools import partial

from qtymark.base.findings import Finding
from qtymark.base.options import Options
from qtymark.cli.arguments import STANDARD_INPUT, given_options
from qtymark.cli.baselines import Baselines, is_usual_run
from qtymark.cli.display import Display
from qtymark.cli.interactive import Dialogue
from qtymark.cli.one_file import Result, Task, check_file
from qtymark.cli.terminal import Progress, complain, counted
from qtymark.cli.walk import Files, find_files
from qtymark.documents.formats import Syntax
from qtymark.documents.projects import Projects
from qtymark.documents.reports import printable
from qtymark.documents.word import open_word_file

# Below this many bytes, starting more processes costs more than it saves.
_PARALLEL_FROM = 1_500_000
_BATCHES_PER_PROCESS = 16


def run_check(arguments: argparse.Namespace, projects: Projects) -> int:
    """The exit status is 0 when clean, 1 with findings or a diff, and 2 if a file could not be read or written."""
    task = _task(arguments)
    files = find_files(arguments.paths, projects)
    baselines = Baselines("no" if task.diff else arguments.baseline_action, projects, arguments.paths, list(files))
    for note in [*projects.notes_on(files), *_notes_on_docstrings(files, task, projects)]:
        complain(f"note: {note}")
    # With --fix, standard output carries the fixed text of standard input.
    is_output_taken = task.diff or (task.fix and STANDARD_INPUT in files)
    display = Display(arguments.format, sys.stderr if is_output_taken else sys.stdout, statistics=arguments.statistics)
    failed = False
    with Progress(0 if task.dialogue else len(files)) as progress:
        for done, result in enumerate(_results(files, task, projects, arguments), 1):
            progress.clear()
            reported = _show(result, display, baselines)
            if is_usual_run(projects):
                display.tell(result.unneeded_comments)
            if arguments.review and result.is_checked:
                display.tell([_review(result.path, arguments.review, reported, projects)])
            failed = failed or bool(result.error)
            progress.show(done)
    if task.diff:
        display.finish_diff()
        return 2 if failed else 1 if display.fixed else 0
    display.tell(baselines.finish())
    display.finish(
        accepted=baselines.accepted,
        has_baseline=baselines.are_in_use,
        did_fix=task.fix,
        did_review=bool(arguments.review),
    )
    return 2 if failed else 1 if display.counts else 0


def _task(arguments: argparse.Namespace) -> Task:
    return Task(
        syntax=arguments.syntax,
        encoding=arguments.encoding,
        fix=arguments.fix or arguments.interactive,
        diff=arguments.diff,
        unsafe=arguments.unsafe_fixes,
        named=frozenset(arguments.paths),
        dialogue=Dialogue() if arguments.interactive else None,
    )


def _notes_on_docstrings(files: Files, task: Task, projects: Projects) -> set[str]:
    """A search that leaves out what the build prints would seem cleaner than the build."""
    searched = [] if "python" in files.values() else [path for path in files if path not in task.named]
    sites = (projects.site_of(path) for path in searched if "include" not in projects.of(path).options)
    advice = 'to check them, set include = ["*.py"] and name their folder too; include = [] ends this note'
    return {
        f"{os.path.relpath(site.file)}: its build prints docstrings; {advice}"
        for site in sites
        if site and site.reads_docstrings
    }


def _show(result: Result, display: Display, baselines: Baselines) -> list[Finding]:
    """Print one file's part of the report, and return the findings in it."""
    if result.error:
        complain(result.error)
    if not result.is_checked:
        display.refused += 1
        return []
    display.checked += 1
    display.fixed += result.fixed
    # A diff that goes to a file or to `patch` must keep its bytes.
    sys.stdout.write("\n".join(map(printable, result.diff.split("\n"))) if sys.stdout.isatty() else result.diff)
    excerpts = dict(result.findings)
    reported = baselines.new_findings(result.path, [finding for finding, _ in result.findings])
    for finding in reported:
        display.show(finding, excerpts[finding])
    return reported


def _review(path: str, copy: str, findings: list[Finding], projects: Projects) -> str:
    tracked = open_word_file(path, projects.of(path)).write_review(copy, findings)
    fixes = counted(tracked, "tracked fix", "tracked fixes")
    return f"Wrote {copy}, with {counted(len(findings), 'comment')} and {fixes}."


def _results(files: Files, task: Task, projects: Projects, arguments: argparse.Namespace) -> Iterator[Result]:
    needs_input = task.dialogue or STANDARD_INPUT in files
    jobs = 1 if needs_input else min(arguments.jobs or _jobs_for(files), len(files))
    if jobs < 2:
        yield from (check_file(path, syntax, task, projects) for path, syntax in files.items())
        return
    from concurrent.futures import ProcessPoolExecutor

    settings = given_options(arguments), arguments.config
    with ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=settings) as pool:
        try:
            batch = max(len(files) // (jobs * _BATCHES_PER_PROCESS), 1)
            yield from pool.map(partial(_check_in_worker, task=task), files, files.values(), chunksize=batch)
        finally:
            pool.shutdown(cancel_futures=True)


def _jobs_for(paths: Iterable[str]) -> int:
    if sum(os.path.getsize(path) for path in paths if os.path.isfile(path)) <= _PARALLEL_FROM:
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


_worker_projects: Projects


def _start_worker(flags: Options, config_file: str | None) -> None:
    global _worker_projects
    _worker_projects = Projects(flags, config_file)


def _check_in_worker(path: str, syntax: Syntax | None, task: Task) -> Result:
    return check_file(path, syntax, task, _worker_projects)
