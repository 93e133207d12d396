"""Measures qtymark beside its peers in one run. Processes take turns, and each keeps its best time."""

import argparse
import compileall
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import samples

import qtymark

BIN = Path(sys.executable).parent
_RENDER_MARKDOWN = """
import pathlib, sys, markdown_it
md = markdown_it.MarkdownIt()
for path in pathlib.Path(sys.argv[1]).rglob("*.md"):
    md.render(path.read_text(encoding="utf-8", errors="replace"))
"""
# A child's peak memory starts from its parent's, so a bare Python in between keeps ours out of it.
_PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // (1 << 20 if sys.platform == "darwin" else 1024))
"""


class Setting(NamedTuple):
    scratch: Path
    folder: Path | None
    rounds: int


def race(commands: list[list[object]], rounds: int, *, one_core: bool = True) -> list[float]:
    def pin() -> None:
        if one_core and hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

    best = [float("inf")] * len(commands)
    for _ in range(rounds):
        for index, command in enumerate(commands):
            start = time.perf_counter()
            done = subprocess.run(
                list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, preexec_fn=pin
            )
            best[index] = min(best[index], time.perf_counter() - start)
            if done.returncode not in (0, 1) or b"Traceback" in done.stderr:
                sys.exit(f"{command} failed:\n{done.stderr.decode()[-2000:]}")
    return best


def report(name: str, detail: str, ratio: float, bound: float, *, at_least: bool = False) -> None:
    met = ratio >= bound if at_least else ratio <= bound
    target = f"{'at least' if at_least else 'at most'} {bound}"
    print(f"{name:34} {detail:44} {ratio:6.2f}  {target:13} {'met' if met else 'MISSED'}", flush=True)


def check_command(path: Path, *flags: str) -> list[object]:
    return [BIN / "qtymark", "check", *flags, path]


def tree(setting: Setting, syntax: str, size: int) -> Path:
    """Up to `size` bytes of the given folder's files, or generated ones if it has none of this syntax."""
    target = setting.scratch / f"{syntax}-{size}"
    found = sorted(setting.folder.rglob("*.rst" if syntax == "rst" else "*.md")) if setting.folder else []
    if target.exists():
        return target
    if sum(path.stat().st_size for path in found) < size / 4:
        return samples.write_tree(target, syntax, size // 10_000, 10_000)
    target.mkdir()
    for number, path in enumerate(found):
        # A page's own template would not be there.
        text = re.sub(rb"(?m)^template: .*\n", b"", path.read_bytes())
        (target / f"page{number}{path.suffix}").write_bytes(text)
        size -= path.stat().st_size
        if size <= 0:
            break
    return target


def megabytes(folder: Path) -> str:
    return f"{sum(path.stat().st_size for path in folder.iterdir()) / 1e6:.1f} MB"


def bench_render(setting: Setting) -> None:
    import pint

    registry: pint.UnitRegistry[float] = pint.UnitRegistry()
    values = samples.values(5000 * setting.rounds)
    rivals = (lambda v: qtymark.render(v, to="html"), lambda v: format(registry.Quantity(v), "~H"))
    best = [float("inf")] * 2
    for turn in range(setting.rounds):
        for index, render in enumerate(rivals):
            start = time.perf_counter()
            for value in values[turn :: setting.rounds]:
                render(value)
            best[index] = min(best[index], (time.perf_counter() - start) / 5000 * 1e6)
    report(
        "render to HTML, against Pint",
        f"{best[0]:.1f} µs and {best[1]:.1f} µs a value",
        best[1] / best[0],
        4,
        at_least=True,
    )


def bench_check(setting: Setting) -> None:
    rst, markdown = tree(setting, "rst", 2_000_000), tree(setting, "markdown", 2_000_000)
    rivals = {
        "check reST, against sphinx-lint": (rst, [BIN / "sphinx-lint", "-j1", rst]),
        "check Markdown, against a render": (markdown, [sys.executable, "-c", _RENDER_MARKDOWN, markdown]),
    }
    for name, (folder, rival) in rivals.items():
        ours, theirs = race([check_command(folder), rival], setting.rounds)
        report(name, f"{ours:.2f} s and {theirs:.2f} s for {megabytes(folder)}", theirs / ours, 2, at_least=True)


def bench_start(setting: Setting) -> None:
    file = setting.scratch / "small.md"
    file.write_text("# Pump\n\nIt gives 2.5 m³/h at 40 kPa, and weighs 3kg.\n", encoding="utf-8")
    ours, bare = race([check_command(file), [sys.executable, "-c", "pass"]], setting.rounds * 8)
    report("one small file, against Python", f"{ours * 1e3:.0f} ms and {bare * 1e3:.0f} ms", ours / bare, 4)


def sphinx_command(source: Path, *flags: str) -> list[object]:
    (source / "index.rst").write_text("Index\n=====\n\n.. toctree::\n   :glob:\n   :maxdepth: 1\n\n   page*\n")
    return [BIN / "sphinx-build", "-C", "-E", "-a", "-q", *flags, source, f"{source}-out{len(flags)}"]


def bench_builds(setting: Setting) -> None:
    source = tree(setting, "rst", 1_000_000)
    ours, bare = race([sphinx_command(source, "-Dextensions=qtymark"), sphinx_command(source)], setting.rounds)
    report(
        "Sphinx build with the prose pass", f"{ours:.2f} s and {bare:.2f} s for {megabytes(source)}", ours / bare, 1.05
    )
    docs = tree(setting, "markdown", 1_000_000)
    commands: list[list[object]] = []
    for name, plugins in (("with", "search, qtymark"), ("without", "search")):
        config = setting.scratch / f"{name}.yml"
        config.write_text(f"site_name: x\ndocs_dir: {docs.name}\ntheme: {{name: material}}\nplugins: [{plugins}]\n")
        commands.append([BIN / "mkdocs", "build", "-f", config])
    ours, bare = race(commands, setting.rounds)
    report(
        "MkDocs build with the prose pass", f"{ours:.2f} s and {bare:.2f} s for {megabytes(docs)}", ours / bare, 1.05
    )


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
    report("10,000 roles, against emphasis", f"{ours:.2f} s and {bare:.2f} s", ours / bare, 1.2)


def peak_megabytes(command: list[object]) -> int:
    return int(subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY, *map(str, command)]))


def bench_scale(setting: Setting) -> None:
    for shape, counts, sizes in (("files", (200, 2000), (10_000,) * 2), ("one file", (1, 1), (2_000_000, 20_000_000))):
        for syntax in ("rst", "markdown"):
            folders = [
                samples.write_tree(setting.scratch / f"{shape}-{syntax}-{count * size}", syntax, count, size)
                for count, size in zip(counts, sizes, strict=True)
            ]
            commands = [check_command(folder, "-j1") for folder in folders]
            small, large = race(commands, min(setting.rounds, 3))
            report(f"ten times the {syntax}, {shape}", f"{small:.2f} s and {large:.2f} s", large / small, 10)
            low, high = map(peak_megabytes, commands)
            report("  its peak memory, MB", f"{low} MB for 2 MB, {high} MB for 20 MB", high, 200)
        if shape == "files":
            one, every = race([commands[1], check_command(folders[1])], min(setting.rounds, 3), one_core=False)
            report(
                f"one core, against all {os.cpu_count()}",
                f"{one:.2f} s and {every:.2f} s",
                one / every,
                1,
                at_least=True,
            )


PARTS: dict[str, Callable[[Setting], None]] = {
    "render": bench_render,
    "check": bench_check,
    "start": bench_start,
    "builds": bench_builds,
    "roles": bench_roles,
    "scale": bench_scale,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, help="real .rst and .md files to use in place of generated ones"
    )
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    # As an installed package is.
    compileall.compile_dir(Path(qtymark.__file__).parent, quiet=1)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as scratch:
        for part in arguments.only:
            PARTS[part](Setting(Path(scratch), arguments.folder, arguments.rounds))


if __name__ == "__main__":
    main()
