"""`qtymark check`."""

import argparse
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from qtymark.base.options import Options
from qtymark.cli.arguments import STANDARD_INPUT, given_options
from qtymark.cli.baselines import Baselines
from qtymark.cli.display import Display
from qtymark.cli.one_file import Result, Task, check_file
from qtymark.cli.terminal import Progress, complain
from qtymark.cli.walk import find_files
from qtymark.documents.projects import Projects
from qtymark.documents.reports import printable

# Below this many bytes, starting more processes costs more than it saves.
_PARALLEL_FROM = 1_500_000
_BATCHES_PER_PROCESS = 16


def run_check(arguments: argparse.Namespace, projects: Projects) -> int:
    """The exit status is 0 when clean, 1 with findings or a diff, and 2 if a file could not be read or written."""
    task = Task(arguments.syntax, arguments.encoding, arguments.fix, arguments.diff, arguments.unsafe_fixes)
    paths = find_files(arguments.paths, projects)
    baselines = Baselines("no" if task.diff else arguments.baseline_action, projects, arguments.paths, paths)
    for note in projects.notes_on(paths):
        complain(f"note: {note}")
    # With --fix, standard output carries the fixed text of standard input.
    is_output_taken = task.diff or (task.fix and STANDARD_INPUT in paths)
    display = Display(arguments.format, sys.stderr if is_output_taken else sys.stdout, statistics=arguments.statistics)
    progress = Progress(len(paths))
    failed = False
    try:
        for done, result in enumerate(_results(paths, task, projects, arguments), 1):
            progress.clear()
            _show(result, display, baselines)
            failed = failed or bool(result.error)
            progress.show(done)
    finally:
        progress.clear()
    if task.diff:
        display.finish_diff()
        return 2 if failed else 1 if display.fixed else 0
    display.tell(baselines.finish())
    display.finish(accepted=baselines.accepted, has_baseline=baselines.are_in_use, did_fix=task.fix)
    return 2 if failed else 1 if display.counts else 0


def _show(result: Result, display: Display, baselines: Baselines) -> None:
    if result.error:
        complain(result.error)
    if not result.is_checked:
        display.refused += 1
        return
    display.checked += 1
    display.fixed += result.fixed
    # A diff that goes to a file or to `patch` must keep its bytes.
    sys.stdout.write("\n".join(map(printable, result.diff.split("\n"))) if sys.stdout.isatty() else result.diff)
    excerpts = dict(result.findings)
    for finding in baselines.new_findings(result.path, [finding for finding, _ in result.findings]):
        display.show(finding, excerpts[finding])


def _results(paths: list[str], task: Task, projects: Projects, arguments: argparse.Namespace) -> Iterator[Result]:
    jobs = 1 if STANDARD_INPUT in paths else min(arguments.jobs or _jobs_for(paths), len(paths))
    if jobs < 2:
        yield from (check_file(path, task, projects) for path in paths)
        return
    with ProcessPoolExecutor(
        jobs, initializer=_start_worker, initargs=(given_options(arguments), arguments.config)
    ) as pool:
        try:
            batch = max(len(paths) // (jobs * _BATCHES_PER_PROCESS), 1)
            yield from pool.map(partial(_check_in_worker, task=task), paths, chunksize=batch)
        finally:
            pool.shutdown(cancel_futures=True)


def _jobs_for(paths: list[str]) -> int:
    if sum(os.path.getsize(path) for path in paths if os.path.isfile(path)) <= _PARALLEL_FROM:
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


_worker_projects: Projects


def _start_worker(flags: Options, config_file: str | None) -> None:
    global _worker_projects
    _worker_projects = Projects(flags, config_file)


def _check_in_worker(path: str, task: Task) -> Result:
    return check_file(path, task, _worker_projects)
