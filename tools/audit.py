"""Runs the safe fixes on a copy of a folder of docs, and lists each distinct shape of edit.

    python tools/audit.py FOLDER [--examples N] [options of `qtymark check`, such as --locale pl]

The edits come from comparing the files before and after, so any damage shows, wherever it is.
"""

import argparse
import difflib
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

_PIECE = re.compile(r"[0-9]+(?:[.,][0-9]+)*|[^\W\d]+|[ \t]+|-+|=+|.", re.DOTALL)
_CONTEXT = 45
_CANNOT_RUN = 2


class Edit(NamedTuple):
    """One changed stretch of a line, widened to the number and the unit that it touches."""

    place: str
    old: str
    new: str
    sentence: str

    @property
    def shape(self) -> str:
        return f"{_shape(self.old)!r} → {_shape(self.new)!r}"


def _shape(text: str) -> str:
    return re.sub(r"([-= ])\1+", r"\1\1", re.sub("[0-9]+", "9", text)).replace("\u00a0", "~")


def edits_in_line(place: str, old_line: str, new_line: str) -> Iterator[Edit]:
    old, new = _PIECE.findall(old_line), _PIECE.findall(new_line)
    for group in difflib.SequenceMatcher(None, old, new, autojunk=False).get_grouped_opcodes(1):
        (_, old_start, _, new_start, _), (_, _, old_end, _, new_end) = group[0], group[-1]
        if old_start > 0 and old[old_start].isspace() and old[old_start - 1][0].isdigit():
            old_start, new_start = old_start - 1, new_start - 1
        before, after = "".join(old[:old_start])[-_CONTEXT:], "".join(old[old_end:])[:_CONTEXT]
        typed = "".join(old[old_start:old_end])
        yield Edit(place, typed.strip(), "".join(new[new_start:new_end]).strip(), f"{before}⟦{typed}⟧{after}".strip())


def edits_in_file(name: Path, old: bytes, new: bytes) -> Iterator[Edit]:
    old_lines, new_lines = (data.decode(errors="replace").splitlines() for data in (old, new))
    if len(old_lines) != len(new_lines):
        yield Edit(str(name), "lines", "another count of lines", f"{len(old_lines)} lines became {len(new_lines)}")
        return
    for number, (old_line, new_line) in enumerate(zip(old_lines, new_lines, strict=True), 1):
        if old_line != new_line:
            yield from edits_in_line(f"{name}:{number}", old_line, new_line)


def check(folder: Path, *options: str) -> list[dict[str, Any]]:
    """The findings of the real command."""
    command = [sys.executable, "-m", "qtymark", "check", ".", "--format", "json", *options]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if done.returncode == _CANNOT_RUN:
        print(done.stderr, end="", file=sys.stderr)
    if not done.stdout.startswith("["):
        sys.exit(f"qtymark could not check {folder.name}")
    findings: list[dict[str, Any]] = json.loads(done.stdout)
    return findings


def audit(folder: Path, options: list[str]) -> tuple[list[dict[str, Any]], list[Edit]]:
    """The findings of a folder, and the edits that `--fix` makes in a copy of it."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, folder.resolve().name)
        # Links are copied as the files that they name, so that no fix can reach the original through one.
        shutil.copytree(folder, copy, ignore=shutil.ignore_patterns(".git"), ignore_dangling_symlinks=True)
        findings = check(copy, *options)
        check(copy, "--fix", *options)
        edits: list[Edit] = []
        for name in sorted(path.relative_to(copy) for path in copy.rglob("*") if path.is_file()):
            old, new = (folder / name).read_bytes(), (copy / name).read_bytes()
            if old != new:
                edits += edits_in_file(name, old, new)
    return findings, edits


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--examples", type=int, default=2, help="how many sentences to show for each shape")
    arguments, options = parser.parse_known_args()
    if not arguments.folder.is_dir():
        parser.error(f"{arguments.folder} is not a folder")
    findings, edits = audit(arguments.folder, options)
    by_shape = defaultdict(list)
    for edit in edits:
        by_shape[edit.shape].append(edit)
    for shape, alike in sorted(by_shape.items(), key=lambda item: (-len(item[1]), item[0])):
        print(f"{len(alike):5}  {shape}")
        # Examples from far apart differ more than neighbours do.
        for edit in alike[:: max(len(alike) // max(arguments.examples, 1), 1)][: arguments.examples]:
            print(f"         {edit.place}: {edit.sentence!r}")
    safe = sum(finding["safe"] for finding in findings)
    print(f"{len(findings)} findings, {safe} with a safe fix; {len(edits)} edits in {len(by_shape)} shapes")


if __name__ == "__main__":
    main()
