"""Checks the reading and the fixes against the real parsers on folders of reST and Markdown. Nothing is written.

For each file: the safe fixes leave the tree of plain docutils or markdown-it-py as it was, and sparing a parse changes
no finding. With --salt, `10kg` is first put after one word in fifty, wherever that stands.
"""

import argparse
import random
import re
import sys
from collections import Counter
from pathlib import Path
from unittest import mock

import qtymark
from qtymark.base import limits
from qtymark.documents.checker import Checker

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from oracles import TREES, mkdocs_tree

SYNTAXES = {".md": "markdown", ".rst": "rst"}


def salted(text: str, rng: random.Random) -> str:
    return re.sub(r"[^\W\d]{2,}", lambda word: word[0] + (" 10kg" if rng.random() < 0.02 else ""), text)


def prove(path: Path, counts: Counter[str], *, salt: bool, locale: str, is_mkdocs: bool) -> None:
    syntax, text = SYNTAXES[path.suffix], path.read_text(encoding="utf-8", errors="replace")
    text = salted(text, random.Random(path.name)) if salt else text
    findings = qtymark.check(text, syntax, locale=locale)
    with mock.patch.object(Checker, "may_find", return_value=True), mock.patch.object(limits, "SHORTEST_CUT", 10**9):
        is_hidden = qtymark.check(text, syntax, locale=locale) != findings
    fixed = qtymark.fix(text, syntax, locale=locale) if findings else text
    tree = mkdocs_tree if is_mkdocs and syntax == "markdown" else TREES[syntax]
    is_changed = fixed != text and tree(fixed)[0] != tree(text)[0]
    counts.update(files=1, findings=len(findings), safe=sum(finding.safe for finding in findings))
    counts.update(hidden=is_hidden, changed=is_changed)
    if is_hidden or is_changed:
        print(f"{path}: {'a fix changes the tree' if is_changed else 'a finding is hidden'}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--salt", action="store_true")
    parser.add_argument("--mkdocs", action="store_true", help="judge Markdown by Python-Markdown")
    parser.add_argument("--locale", default="en")
    parser.add_argument("--most", type=int, help="a seeded sample of so many files from each folder")
    arguments = parser.parse_args()
    faults = 0
    for folder in arguments.folders:
        paths = sorted(path for path in folder.rglob("*") if path.suffix in SYNTAXES and path.is_file())
        counts: Counter[str] = Counter()
        for path in random.Random(0).sample(paths, min(arguments.most or len(paths), len(paths))):
            prove(path, counts, salt=arguments.salt, locale=arguments.locale, is_mkdocs=arguments.mkdocs)
        print(folder.name, *(f"{name}={count}" for name, count in counts.items()), flush=True)
        faults += counts["hidden"] + counts["changed"]
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
