"""Measures qtymark beside its peers in one run, on one core."""

import argparse
import compileall
import json
import os
import platform
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import samples
from racing import Command, peak_megabytes, race, race_calls, report

import qtymark

BIN = Path(sys.executable).parent
_SUFFIXES = {"rst": ".rst", "markdown": ".md"}
_RENDER_MARKDOWN = """
import pathlib, sys, markdown_it
md = markdown_it.MarkdownIt()
for path in pathlib.Path(sys.argv[1]).rglob("*.md"):
    md.render(path.read_text(encoding="utf-8", errors="replace"))
"""


class Setting(NamedTuple):
    scratch: Path
    folders: list[Path]
    rounds: int


def check_command(path: Path, *flags: str) -> Command:
    return [BIN / "qtymark", "check", "-j1", *flags, path]


def findings_in(folder: Path) -> list[dict[str, str]]:
    return json.loads(subprocess.run([*check_command(folder, "--format=json")], capture_output=True).stdout)


def tree(setting: Setting, syntax: str, *, clean: bool = False, size: int = 10**9) -> Path:
    """The folders' files of one syntax, or a seeded choice of `size` bytes of them. Without any, generated ones.
    `clean` leaves out the files that have findings."""
    target = Path(tempfile.mkdtemp(dir=setting.scratch))
    paths = sorted(path for folder in setting.folders for path in folder.rglob(f"*{_SUFFIXES[syntax]}"))
    random.Random(0).shuffle(paths)
    # A page's own template would not be there.
    texts = [re.sub(rb"(?m)^template: .*\n", b"", path.read_bytes()) for path in paths]
    for number, text in enumerate(texts or (samples.document(syntax, 3000, seed).encode() for seed in range(700))):
        (target / f"page{number}{_SUFFIXES[syntax]}").write_bytes(text)
    for path in {finding["path"] for finding in findings_in(target)} if clean else ():
        os.remove(path)
    for path in sorted(target.iterdir()):
        size -= path.stat().st_size
        if size < 0:
            path.unlink()
    return target


def megabytes(folder: Path) -> str:
    return f"{sum(path.stat().st_size for path in folder.iterdir()) / 1e6:.1f} MB"


def bench_render(_: Setting) -> None:
    import pint

    registry: pint.UnitRegistry[float] = pint.UnitRegistry()
    rivals = (lambda value: qtymark.render(value, to="html"), lambda value: format(registry.Quantity(value), "~H"))
    for name, values, least in (("new", samples.values_of_new_units(4000), 3), ("recurring", samples.values(4000), 20)):
        ours, theirs = race_calls(rivals, values, 200)
        detail = f"{ours * 1e6:.1f} µs and {theirs * 1e6:.1f} µs a value"
        report(f"render of {name} units, against Pint", detail, theirs / ours, least=least)


def bench_check(setting: Setting) -> None:
    for syntax, clean, least in (
        ("rst", True, 2),
        ("rst", False, 0.5),
        ("markdown", True, 1),
        ("markdown", False, None),
    ):
        folder = tree(setting, syntax, clean=clean)
        rival = [BIN / "sphinx-lint", "-j1"] if syntax == "rst" else [sys.executable, "-c", _RENDER_MARKDOWN]
        ours, theirs = race([check_command(folder), [*rival, folder]], setting.rounds)
        detail = f"{ours:.2f} s and {theirs:.2f} s for {megabytes(folder)}, {len(findings_in(folder))} findings"
        peer = "sphinx-lint" if syntax == "rst" else "a render"
        report(f"check of {syntax}, against {peer}", detail, theirs / ours, least=least)


def bench_start(setting: Setting) -> None:
    file = setting.scratch / "small.md"
    file.write_text("# Pump\n\nIt gives 2.5 m³/h at 40 kPa, and weighs 3kg.\n", encoding="utf-8")
    ours, bare = race([check_command(file), [sys.executable, "-c", "pass"]], setting.rounds * 4)
    report("one small file, against Python", f"{ours * 1e3:.0f} ms and {bare * 1e3:.0f} ms", ours / bare)


def bench_keystroke(setting: Setting) -> None:
    from markdown_it import MarkdownIt

    from qtymark.lsp.buffer import Buffer
    from qtymark.lsp.settings import Settings

    def opened(text: str) -> Buffer:
        return Buffer("page", settings.document(text, str(setting.scratch / "page.md"), None), "utf-16")

    def typed(edited: str) -> object:
        """What the server does at once."""
        preview = buffer.preview(edited)
        return opened(edited).check() if preview is None else preview

    settings = Settings({}, None)
    page = "\n\n".join(path.read_text("utf-8") for path in sorted(tree(setting, "markdown").iterdir()))[:100_000]
    buffer = opened(page)
    buffer.check()
    buffer.prepare_previews()
    places = random.Random(0).sample([word.end() for word in re.finditer(r"\w ", page)], 41)
    edits = [f"{page[:place]}5{page[place:]}" for place in places]
    at_once, whole, render = race_calls([typed, lambda text: opened(text).check(), MarkdownIt().render], edits, 1)
    for name, ours, most in (("a keystroke in 100 kB", at_once, 1), ("the whole check after a pause", whole, None)):
        report(f"{name}, against a render", f"{ours * 1e3:.0f} ms and {render * 1e3:.0f} ms", ours / render, most=most)


def sphinx_command(source: Path, *flags: str) -> Command:
    (source / "index.rst").write_text("Index\n=====\n\n.. toctree::\n   :glob:\n   :maxdepth: 1\n\n   page*\n")
    return [BIN / "sphinx-build", "-C", "-E", "-a", "-q", *flags, source, f"{source}-out{len(flags)}"]


def bench_sphinx(setting: Setting) -> None:
    source = tree(setting, "rst", clean=True, size=1_000_000)
    ours, bare = race([sphinx_command(source, "-Dextensions=qtymark"), sphinx_command(source)], setting.rounds)
    detail = f"{ours:.2f} s and {bare:.2f} s for {megabytes(source)}"
    report("Sphinx build, against no qtymark", detail, ours / bare, most=1.03)


def bench_mkdocs(setting: Setting) -> None:
    docs = tree(setting, "markdown", clean=True, size=1_000_000)
    commands: list[Command] = []
    for name, plugins in (("with", "search, qtymark"), ("without", "search")):
        config = setting.scratch / f"{name}.yml"
        config.write_text(f"site_name: x\ndocs_dir: {docs.name}\ntheme: {{name: material}}\nplugins: [{plugins}]\n")
        commands.append([BIN / "mkdocs", "build", "-f", config])
    ours, bare = race(commands, setting.rounds)
    detail = f"{ours:.2f} s and {bare:.2f} s for {megabytes(docs)}"
    report("MkDocs build, against no qtymark", detail, ours / bare, most=1.1)


def bench_roles(setting: Setting) -> None:
    values = samples.values(10_000)
    commands = []
    for role, flags in (("qty", ["-Dextensions=qtymark"]), ("emphasis", [])):
        source = setting.scratch / role
        source.mkdir()
        for page in range(50):
            text = "".join(f"The value is :{role}:`{value}` here.\n\n" for value in values[page::50])
            (source / f"page{page}.rst").write_text(f"Page\n====\n\n{text}")
        commands.append(sphinx_command(source, *flags))
    ours, bare = race(commands, setting.rounds)
    report("10,000 roles, against emphasis", f"{ours:.2f} s and {bare:.2f} s", ours / bare)


def bench_scale(setting: Setting) -> None:
    """One generated file of each format, at a large size and at ten times that."""
    for suffix, write in samples.FORMATS.items():
        sizes = (2_000_000, 20_000_000) if suffix in _SUFFIXES.values() else (200_000, 2_000_000)
        commands = []
        for size in sizes:
            (file := setting.scratch / f"{size}{suffix}").write_text(write(size), encoding="utf-8")
            commands.append(check_command(file))
        small, large = race(commands, 1)
        report(
            f"{sizes[1] // 10**6} MB of {suffix}, against a tenth", f"{large:.2f} s and {small:.2f} s", large / small
        )
        report("  its peak memory, MB", "", peak_megabytes(commands[1]), most=200)


PARTS: dict[str, Callable[[Setting], None]] = {
    "render": bench_render,
    "check": bench_check,
    "start": bench_start,
    "keystroke": bench_keystroke,
    "sphinx": bench_sphinx,
    "mkdocs": bench_mkdocs,
    "roles": bench_roles,
    "scale": bench_scale,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="real .rst and .md files, in place of generated ones")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    # As an installed package is.
    compileall.compile_dir(Path(qtymark.__file__).parent, quiet=1)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as scratch:
        for part in arguments.only:
            PARTS[part](Setting(Path(scratch), arguments.folders, arguments.rounds))


if __name__ == "__main__":
    main()
