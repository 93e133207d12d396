"""How many siunitx calls in folders of TeX qtymark reads, and whether it prints what siunitx prints.

    python tools/measure_siunitx.py FOLDER...

Each folder is one project, with its own `\\DeclareSIUnit`. Needs pdflatex and pdftotext.
"""

import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from qtymark.documents.macros import defined_macros, find_macros
from qtymark.documents.options import checked_options, profile_for
from qtymark.rules import RULES
from qtymark.syntax.siunitx.preamble import Preamble, read_preamble
from qtymark.syntax.siunitx.tex import MACRO

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from siunitx_oracle import OPTIONS, printed

BATCH = 500


def without_looks(text: str) -> str:
    """What is left of a printed value without the marks that only lay it out."""
    return re.sub(r"[·()]|(?<=10)\+", "", re.sub(r"(?<=\d),(?=\d)", ".", text))


def measure(folder: Path) -> Counter[str]:
    """Print each call that is refused or differs, and return the counts."""
    files = sorted(path for path in folder.rglob("*") if path.suffix in (".tex", ".sty", ".cls") and path.is_file())
    texts = [path.read_text(encoding="utf-8", errors="replace") for path in files]
    preamble = "\n".join(texts)
    own = defined_macros(preamble) - {"SI", "si", "qty", "unit", "num"}
    profile = profile_for(checked_options(OPTIONS))
    # siunitx leaves the solidus of a unit typed in letters, and makes a power of \per.
    as_typed = profile_for(profile.given, {"per": "as-typed"})
    calls, read, refused = Counter[str](), {}, {}
    for text in texts:
        found = (find_macros(text, each, own_macros=own, preamble=preamble) for each in (profile, as_typed))
        for macro, typed in zip(*found, strict=True):
            call = " ".join(text[macro.start : macro.end].split())
            calls[call] += 1
            if stopping := [finding for finding in macro.findings if RULES[finding.rule].stops]:
                refused[call] = stopping[0]
            else:
                read[call] = macro.plain, typed.plain
    for call, finding in refused.items():
        print(f"refused\t{calls[call]}\t{call}\t{finding.rule}: {finding.message}")
    # These are printed too, with a finding that names the author's fault, such as the case of KeV.
    faulty = sum(calls[call] for call, finding in refused.items() if finding.rule not in ("syntax", "unknown-unit"))
    counts = Counter(calls=calls.total(), read=sum(calls[call] for call in read), faulty=faulty)
    return counts + compare(read, read_preamble(preamble))


def texts_of(formulas: list[str], preamble: str = "") -> list[str | None]:
    """A formula that stops TeX is found by halving, and has no text."""
    try:
        with tempfile.TemporaryDirectory() as folder:
            return printed(formulas, Path(folder), preamble)
    except subprocess.SubprocessError:
        half = len(formulas) // 2
        return texts_of(formulas[:half], preamble) + texts_of(formulas[half:], preamble) if half else [None]


def compare(read: dict[str, tuple[str, str]], project: Preamble) -> Counter[str]:
    """Print both under pdflatex. Calls that differ only in their digits are compared once."""
    shapes = list({re.sub("[0-9]+", "0", call): call for call in read}.values())
    declared = project.units
    used = {name for text in (*shapes, *declared.values()) for name in MACRO.findall(text)}
    preamble = "\n".join(rf"\DeclareSIUnit\{name}{{{text}}}" for name, text in declared.items() if name in used)
    preamble += "".join(rf"\sisetup{{{name}={{{value}}}}}" for name, value in project.options.items())
    counts = Counter[str]()
    for start in range(0, len(shapes), BATCH):
        batch = shapes[start : start + BATCH]
        theirs, ours = texts_of(batch, preamble), texts_of([tex for call in batch for tex in read[call]])
        for call, their, *our in zip(batch, theirs, ours[::2], ours[1::2], strict=True):
            counts["compared" if their else "refused by siunitx"] += 1
            if not their:
                print(f"refused by siunitx\t{call}\tours: {our[1]}")
            elif without_looks(their) not in [without_looks(text or "") for text in our]:
                counts["different"] += 1
                print(f"different\t{call}\tours: {our[1]}\tsiunitx: {their}")
    return counts


if __name__ == "__main__":
    total = Counter[str]()
    for name in sys.argv[1:]:
        total += (counts := measure(Path(name)))
        print(f"== {name}: {dict(counts)}", flush=True)
    print(f"== all: {dict(total)}, {total['read'] / (total['calls'] or 1):.1%} read")
