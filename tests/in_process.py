"""Runs the command in the test's own process, which is many times quicker than starting one."""

import json
from typing import NamedTuple

import pytest
from helpers import write_files

from qtymark.cli.main import main


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def places(self):
        """(path, line, rule) of each finding of a JSON report."""
        return [(found["path"], found["line"], found["rule"]) for found in json.loads(self.out)]

    @property
    def paths(self):
        return sorted({path for path, _, _ in self.places})


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    """`qtymark check` in a repository of the test's own, after writing some files there."""
    (tmp_path / ".git").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NO_COLOR", "1")

    def run_check(*arguments, files=None):
        write_files(tmp_path, files or {})
        try:
            status = main(["check", *map(str, arguments)])
        except SystemExit as wrong_call:
            status = wrong_call.code
        return Done(status, *capsys.readouterr())

    return run_check
