"""Fuzzes the parsers, the scanner and the fixer with atheris. Arguments go to libFuzzer."""

import sys
from importlib import import_module
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
with atheris.instrument_imports(include=["qtymark"]):
    from invariants import TARGETS, check_input

    # qtymark imports much on first use, which would be too late to instrument it.
    for module in ("api", "calc.process", "names.reader", "names.speller", "pages.fixes", "markup.markdown"):
        import_module(f"qtymark.{module}")


def seed_corpus(folder: Path) -> None:
    """Every case of the tests, as each kind of input."""
    cases = Path(__file__).parent.parent / "tests" / "cases"
    texts = [line.split("\t")[0] for file in cases.glob("*.tsv") for line in file.read_text("utf-8").splitlines()]
    texts += [file.read_text("utf-8")[:900] for file in cases.parent.parent.glob("demo_docs/**/*.[mr][ds]*")]
    for number, text in enumerate(texts):
        for target in range(len(TARGETS)):
            (folder / f"seed-{number}-{target}").write_bytes(bytes([target]) + text.encode())


if __name__ == "__main__":
    seed_corpus(Path(sys.argv[1]))
    atheris.Setup(sys.argv, lambda data: data and check_input(data[0], data[1:].decode(errors="ignore")))
    atheris.Fuzz()
