"""Searches with atheris for input that breaks tests/invariants.py. Corpora and finds go to build/fuzz."""

import argparse
import os
import pkgutil
import random
import subprocess
import sys
import time
import traceback
import warnings
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import atheris

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests"))
_HOSTS = ("__main__", "cli", "docutils", "lsp", "markdown", "markdown_it", "mkdocs", "pandoc", "sphinx")
_SLOW_SECONDS = 5

with atheris.instrument_imports(include=["qtymark"], enable_loader_override=False):
    import qtymark

    # qtymark imports much on first use, which would be too late to instrument it.
    for part in (part.name for part in pkgutil.iter_modules(qtymark.__path__) if part.name not in _HOSTS):
        package = import_module(f"qtymark.{part}")
        for module in pkgutil.walk_packages(getattr(package, "__path__", []), f"qtymark.{part}."):
            import_module(module.name)
    from invariants import TARGETS


def seeds(target: str) -> Iterator[str]:
    """The examples of the tests."""
    formats, proof = import_module("test_formats"), import_module("test_proof")
    cases = [row.split("\t")[0] for file in ROOT.glob("tests/cases/*.tsv") for row in file.read_text().splitlines()]
    if target in ("markdown", "rst"):
        yield from (proof.generated(target, random.Random(seed), blocks=2) for seed in range(100))
        yield from (page.read_text()[:600] for page in ROOT.glob(f"demo_docs/**/*.{target.replace('markdown', 'md')}"))
        yield formats.QUARTO
    elif target == "notebook":
        pages = (proof.generated("markdown", random.Random(seed), blocks=1) for seed in range(20))
        yield from (formats.notebook(("markdown", page.splitlines(True)), ("code", "5kg")) for page in pages)
    elif target == "python":
        yield formats.MODULE
        yield from (f'def f():\n    """{case}"""\n' for case in cases[::20])
    elif target in ("po", "html"):
        yield formats.CATALOGUE if target == "po" else formats.PAGE
    elif target == "formula":
        yield from (r"\SI{4.0+-0.3e3}{\kilo\metre\per\second\squared}", r"\qtyrange[a=b]{1}{2}{nV/\sqrt{Hz}}")
        yield from (r"\ang{1;2;3} \qtylist{1;2}{\m}", r"v = 5 m/s + 3\,\mathrm{Kg} \pu{2 Km} 20^\circ\text{C}")
    elif target == "table":
        yield from ('name,D/mm\n"a, b",114.3 +- 1 %\nc,>= 1.6*', "# Note\nt;p\ns;kPa\n1,5;2.6 +0.3 0")
    else:
        yield from cases


def fuzz(target: str, seconds: int) -> None:
    """Goes on after a find, and keeps the first input for each place at which something fails."""
    folder = ROOT / "build" / "fuzz" / target
    (corpus := folder / "corpus").mkdir(parents=True, exist_ok=True)
    checks = TARGETS[target]
    for number, text in enumerate(seeds(target)):
        (corpus / f"seed-{number}").write_bytes(bytes([number % len(checks)]) + text.encode())
    finds: set[str] = set()
    runs, end = 0, time.process_time() + seconds

    def run(data: bytes) -> None:
        nonlocal runs
        runs, start, text = runs + 1, time.process_time(), data[1:].decode(errors="ignore")
        try:
            checks[data[0] % len(checks) if data else 0](text)
            if time.process_time() - start > _SLOW_SECONDS:
                raise TimeoutError
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            if (name := f"{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}") not in finds:
                finds.add(name)
                (folder / f"{name}.txt").write_text(f"{text!r}\n{traceback.format_exc()}")
        if time.process_time() > end:
            print(f"{target}: {runs} inputs in {seconds} s of CPU time; finds: {sorted(finds)}", flush=True)
            # libFuzzer takes any other way out for a crash.
            os._exit(bool(finds))

    warnings.simplefilter("ignore")
    flags = ["-max_len=1200", "-verbosity=0", "-rss_limit_mb=4000", f"-artifact_prefix={folder}/"]
    atheris.Setup([sys.argv[0], str(corpus), *flags], run)
    atheris.Fuzz()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", nargs="?", choices=TARGETS, help="all in turn, if none is named")
    parser.add_argument("--seconds", type=int, default=600, help="of CPU time, for each")
    arguments = parser.parse_args()
    if arguments.target:
        fuzz(arguments.target, arguments.seconds)
    commands = ([sys.executable, __file__, target, f"--seconds={arguments.seconds}"] for target in TARGETS)
    return max(subprocess.run(command, check=False).returncode for command in commands)


if __name__ == "__main__":
    sys.exit(main())
