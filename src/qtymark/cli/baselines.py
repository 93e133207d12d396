"""The baselines of one run of `qtymark check`: what they accept, and what becomes of them."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from qtymark.base.files import is_inside_folder
from qtymark.base.findings import Finding
from qtymark.cli.terminal import counted
from qtymark.cli.walk import is_document
from qtymark.documents.baseline import FILE_NAME, Baseline, Key, Lines, read_baseline
from qtymark.documents.project import Project, folders_upwards
from qtymark.documents.projects import Projects

Action = Literal["write", "prune", "no"] | None

_ROOT_MARKS = ("pyproject.toml", ".git")
_MOST_LISTED = 10
_HIDING_OPTIONS = ("ignore", "per_file_ignores", "allow", "prose", "maths")


def is_usual_run(projects: Projects) -> bool:
    """False if flags hide findings, so that what seems unneeded now may be needed in the next run."""
    return projects.flags.keys().isdisjoint(_HIDING_OPTIONS)


class Baselines:
    """One run may cross several projects. All their baselines are read first, so a damaged one stops it at once."""

    def __init__(self, action: Action, projects: Projects, given: list[str], paths: list[str]) -> None:
        self.action = action
        self.accepted = 0
        self._projects = projects
        self._folders = [path for path in given if os.path.isdir(path)]
        self._checked: set[str] = set()
        self._baselines: dict[str, Baseline] = {}
        self._of_folder: dict[tuple[str, Project], Baseline | None] = {}
        self._findings: dict[str, list[Finding]] = {}
        for path in paths or [os.path.join(folder, FILE_NAME) for folder in self._folders]:
            self._baseline_of(path, projects.of(path))

    @property
    def are_in_use(self) -> bool:
        return bool(self._baselines)

    def _baseline_of(self, path: str, project: Project) -> Baseline | None:
        key = os.path.dirname(path), project
        if key not in self._of_folder:
            self._of_folder[key] = self._find(path, project)
        return self._of_folder[key]

    def _find(self, path: str, project: Project) -> Baseline | None:
        file = None if self.action == "no" else project.baseline_file(path)
        if file is None and self.action == "write":
            file = os.path.join(self._root_of(path, project), FILE_NAME)
        if file is None:
            return None
        if file not in self._baselines:
            is_new = self.action == "write" and not os.path.lexists(file)
            name = os.path.relpath(file)
            self._baselines[file] = Baseline(name, {}) if is_new else read_baseline(name)
        return self._baselines[file]

    def _root_of(self, path: str, project: Project) -> str:
        """Where a new baseline goes: always above the file, where the command and the builds look for it."""
        above = list(folders_upwards(os.path.dirname(os.path.abspath(path))))
        marked = [folder for folder in above if any(os.path.exists(os.path.join(folder, m)) for m in _ROOT_MARKS)]
        configured = [os.path.dirname(os.path.abspath(project.config_file))] if project.config_file else []
        choices = [*configured, *marked, os.getcwd(), *map(os.path.abspath, self._folders), project.folder, above[0]]
        return next(folder for folder in choices if folder in above)

    def new_findings(self, path: str, findings: Sequence[Finding]) -> list[Finding]:
        """Take note of a file that was checked, and return those of its findings that are to be reported."""
        project = self._projects.of(path)
        self._checked.add(path)
        accepted: set[Finding] = set()
        # A page's findings may lie in its data files too.
        for file in {finding.path or path for finding in findings}:
            self._checked.add(file)
            if baseline := self._baseline_of(file, project):
                in_file = [finding for finding in findings if finding.path == file]
                self._findings.setdefault(baseline.path, []).extend(in_file)
                accepted |= set(in_file) if self.action == "write" else baseline.accepted(in_file, Lines())
        self.accepted += len(accepted)
        return [finding for finding in findings if finding not in accepted]

    def finish(self) -> Iterator[str]:
        """Write what was asked for, and give the lines that tell the user of it."""
        if self.action == "prune" and not self._baselines:
            yield "There is no baseline to prune."
        for baseline in self._baselines.values():
            findings = self._findings.get(baseline.path, [])
            if self.action == "write":
                written = baseline.with_findings(findings, self._covers(baseline))
                written.write()
                total = counted(sum(entry.accepted for entry in written.entries.values()), "finding")
                yield f"Wrote {baseline.path}, which accepts {total}. Commit it: from now on only new ones count."
            elif self.action == "prune" or is_usual_run(self._projects):
                yield from self._report_unneeded(baseline, baseline.unneeded(findings, self._covers(baseline)))

    def _report_unneeded(self, baseline: Baseline, unneeded: dict[Key, int]) -> Iterator[str]:
        total = counted(sum(unneeded.values()), "accepted finding")
        if self.action == "prune":
            if unneeded:
                baseline.without(unneeded).write()
            yield f"Dropped {total} from {baseline.path}."
            return
        for key, count in sorted(unneeded.items())[:_MOST_LISTED]:
            times = f" ({count} times)" if count > 1 else ""
            path = os.path.relpath(baseline.path_of(key))
            yield f'{path}: note: the baseline entry for {key.rule} "{key.text}" is no longer needed{times}'
        if unneeded:
            yield f"{baseline.path} is stale: {total} no longer needed. Run again with --prune-baseline."

    def _covers(self, baseline: Baseline) -> Callable[[Key], bool]:
        """Tells the entries that this run can speak for. Those of a file that it did not read stay as they are."""

        checked = set(map(baseline.name_of, self._checked))

        def covers(key: Key) -> bool:
            if key.path in checked:
                return True
            path = baseline.path_of(key)
            is_searched = any(is_inside_folder(path, folder) for folder in self._folders)
            # A data file is read through its page, and leaves no trace in the run once it is clean.
            return is_searched and not (os.path.exists(path) and is_document(path, self._projects))

        return covers
