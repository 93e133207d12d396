"""Uses qtymark as a program written against commit d93d126 would, and prints what it sees as JSON.

observed.json is its output with that commit's `src` on PYTHONPATH. Add to this script, but take nothing out of it.
"""

import contextlib
import inspect
import io
import json
import os
import re
import shutil
import tempfile
from pathlib import Path

import docutils.core
import markdown
from markdown_it import MarkdownIt

import qtymark
import qtymark.docutils
import qtymark.markdown
import qtymark.markdown_it
import qtymark.mkdocs
from qtymark.cli.main import main

OPTIONS = {
    "locale": ["en", "pl", "de"],
    "edition": ["si", "pl-2020", "pl-2006", "pl-1994", "house.toml"],
    "per": ["as-typed", "slash", "power", "fraction"],
    "product": ["space", "dot"],
    "space": ["normal", "narrow"],
    "range": ["word", "dash"],
    "grouping": [True, False],
    "places": [1],
    "figures": [6],
    "rounding": ["half-up", "half-even"],
    "notation": ["as-typed", "scientific", "engineering", "prefix"],
    "uncertainty": ["as-typed", "concise", "brackets", "repeat"],
    "tooltips": [True],
    "units": [{"szt": {"names": {"pl": "sztuka", "en": "piece"}}}, ["szt"]],
    "select": [["all"], "not-legal,percent-space"],
    "ignore": [["plural"]],
    "prose": ["warn", "off"],
    "autoformat": [True],
    "allow": [["Volt 12V"]],
    "exclude": [["old/"]],
    "per_file_ignores": [{"a.md": ["all"]}],
    "per_file_locale": [{"pl/": "pl"}],
}
CASES = ("nominative", "genitive", "dative", "accusative", "instrumental", "locative", "vocative")
EDITIONS = ("si", "pl-2020", "pl-2006", "pl-1994")
COMMANDS = ("check", "render", "spell", "table", "rule")
PAGE = "One,\n{qty}`5 Kg` and 10kg."


def place(finding):
    return [finding.line, finding.column, finding.end_line, finding.end_column, finding.rule, finding.text]


def raised(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except ValueError as error:
        classes = [name for name in qtymark.__all__ if name.endswith("Error")]
        found = [finding.rule for finding in getattr(error, "findings", [])]
        return [name for name in classes if isinstance(error, getattr(qtymark, name))] + found


def command(line):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
    return status, out.getvalue()


def report(flags):
    status, out = command(f"check {flags} --format json")
    return [
        status,
        *(f"{found['path']}:{found['line']}:{found['column']} {found['rule']}" for found in json.loads(out)),
    ]


def names():
    """Lists that may grow."""
    yield "exports", qtymark.__all__
    for module in (qtymark.docutils, qtymark.markdown, qtymark.markdown_it, qtymark.mkdocs):
        yield module.__name__, [name for name in module.__all__ if hasattr(module, name)]
    yield "rules", [line.split()[0] for line in command("rule")[1].splitlines()]
    for edition in EDITIONS:
        yield (
            f"tables of {edition}",
            [line.split()[0] for line in command(f"table --edition {edition}")[1].splitlines()],
        )
    for name in COMMANDS:
        yield f"flags of {name}", sorted(set(re.findall(r"(?:^  |, )(--?\w[\w-]*)", command(f"{name} -h")[1], re.M)))


def calls():
    """Results that must stay as they are."""
    for name in ("render", "spell", "validate", "check", "fix", "table"):
        parameters = inspect.signature(getattr(qtymark, name)).parameters.values()
        yield f"{name}()", [p.name for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD]
    for name, values in OPTIONS.items():
        sources = (
            ("12345.60 +- 0.20 J/(kg K)", "20..30 kPa") if name in ("uncertainty", "range") else ("12345.625 N m/s",)
        )
        yield name, [qtymark.render(source, **{name: value}) for value in values for source in sources]
    yield "convert, also", [qtymark.render("30.0 psi", convert="kPa"), qtymark.render("68 degF", also="degC")]
    yield "case", [qtymark.spell(source="5 m", to="text", locale="pl", case=case) for case in CASES]
    yield "to", [re.sub("<[^>]*>", "", qtymark.render("5 kg", to=to)).count("kg") > 0 for to in ("html", "latex")]
    yield "own edition", qtymark.render("2 pu [convert=kg]", edition="house.toml")
    yield "banned", [finding.rule for finding in qtymark.validate("2 bar", edition="house.toml")]
    [finding] = qtymark.validate(source="10 KPa")
    yield "Finding", [finding._fields, place(finding), finding.suggestion, finding.safe, finding.path]
    for syntax in ("markdown", "rst", "text"):
        yield f"check {syntax}", [place(finding) for finding in qtymark.check(text="It is 10kg.", syntax=syntax)]
    yield "fix", [qtymark.fix("2 KW at 16 mhz", "rst", unsafe=unsafe) for unsafe in (False, True)]
    selection = {"id": "annex-1", "units": "Pa", "columns": "name, symbol"}
    yield "table", ["pascal" in qtymark.table(to=to, **selection) for to in ("html", "text", "markdown", "latex")]
    yield "csv", qtymark.table("annex-1", "csv", units=["N", "Pa"], columns=["name", "symbol"]).splitlines()[1:3]
    yield "errors", [raised(qtymark.render, "5 Kg"), raised(qtymark.render, "5 m", per="up")]
    yield "edition error", raised(qtymark.render, "5 m", edition="none.toml")


def hosts():
    extensions = {
        "by name": "qtymark",
        "makeExtension": qtymark.makeExtension(locale="pl"),
        "QtymarkExtension": qtymark.markdown.QtymarkExtension(per="power"),
    }
    for way, extension in extensions.items():
        converter = markdown.Markdown(extensions=[extension])
        converter.convert(PAGE)
        yield f"Python-Markdown {way}", [place(finding) for finding in converter.qtymark]
    env = {}
    html = MarkdownIt().use(qtymark.markdown_it.qtymark_plugin, locale="pl").render(PAGE + " {qty}`1.5 m`", env)
    yield "markdown-it-py", ["1,5" in html, *(place(finding) for finding in env["qtymark"])]
    qtymark.docutils.register(per="power")
    warnings = io.StringIO()
    html = docutils.core.publish_parts(
        ":qty:`5 m/s` and 10kg",
        parser=qtymark.docutils.Parser(),
        writer_name="html5",
        settings_overrides={"warning_stream": warnings},
    )["body"]
    yield "docutils", ["m/s" in re.sub("<[^>]*>", "", html), re.findall(r"\[qtymark\.[\w-]+\]", warnings.getvalue())]


def commands():
    for flags in (
        "pages",
        "pages --jobs 2 --ignore symbol-case",
        "pages/page.md --syntax markdown --encoding utf-8 --config qtymark.toml",
        "pages --exclude page.md --per-file-ignores *.rst=plural --per_file_locale none=pl --allow x --units szt,op",
    ):
        yield f"check {flags}", report(flags)
    for flags in ("--format github", "--format sarif", "--statistics", "--diff", "--diff --unsafe-fixes", "gone.md"):
        yield f"check {flags}", command(f"check pages {flags}")[0]
    yield "check --fix", [report("pages --fix"), Path("pages/page.md").read_text("utf-8")]
    for line in ("render 9.81m/s^2 --per power --locale pl --no-grouping", "spell 5m --locale pl --case locative"):
        yield line, command(line)
    for line in ("table shipping --to csv --columns name --units pu", "rule plural", "rule none", "--version", "check"):
        yield line, command(line)[0]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        project = shutil.copytree(Path(__file__).parent / "project", os.path.join(scratch, "project"))
        os.mkdir(os.path.join(project, ".git"))
        with contextlib.chdir(project):
            observed = {"names": dict(names()), "results": {**dict(calls()), **dict(hosts()), **dict(commands())}}
    print(json.dumps(observed, indent=1, ensure_ascii=False))
