"""The commands and their flags."""

import argparse
import re
from collections.abc import Iterable
from typing import Any

from qtymark.base.options import OPTIONS, read_flag
from qtymark.base.version import VERSION

_EPILOG = "Options also come from qtymark.toml, or from [tool.qtymark] in pyproject.toml."
_CHECK_EPILOG = f"Exit status: 0 clean, 1 findings, 2 a wrong call or a file that cannot be read. {_EPILOG}"
_COMMANDS = {
    "check": "find malformed quantities in documents, and fix them",
    "render": "typeset one quantity",
    "spell": "write one quantity or unit in words",
    "table": "print a table of an edition, or list the tables",
    "rule": "explain a rule, or list the rules",
}
_PAIR_OPTIONS = ("per_file_ignores", "per_file_locale", "units")
_TABLE_COMMAND_OPTIONS = ("locale", "edition", "space", "tooltips")
_HELP_WIDTH = 80
_LIST_OPTIONS = ("select", "ignore", "allow", "exclude")
_NEGATIVE_VALUE = re.compile(r"-[.,]?[0-9]")


def _formatter(prog: str) -> argparse.HelpFormatter:
    # Asked for the terminal's width, argparse would import shutil on every run.
    return argparse.HelpFormatter(prog, width=_HELP_WIDTH)


def parse_arguments(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="qtymark",
        description="Typeset and check quantities and units.",
        epilog=_EPILOG,
        formatter_class=_formatter,
    )
    parser.add_argument("--version", action="version", version=f"qtymark {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, purpose in _COMMANDS.items():
        epilog = _CHECK_EPILOG if name == "check" else _EPILOG
        command = commands.add_parser(
            name,
            help=purpose,
            description=purpose.capitalize() + ".",
            epilog=epilog,
            allow_abbrev=False,
            formatter_class=_formatter,
        )
        # Declaring flags is a good part of the start, so only the command in use gets them.
        if name in arguments[:1]:
            _add_own_flags(name, command)
            _add_options(command, _TABLE_COMMAND_OPTIONS if name == "table" else OPTIONS)
    if arguments[:1] in (["render"], ["spell"]):
        # argparse takes -5°C for a flag, unless it has a space in it.
        arguments = [argument + " " * bool(_NEGATIVE_VALUE.match(argument)) for argument in arguments]
    return parser.parse_args(arguments)


def _add_own_flags(name: str, command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    if name == "check":
        add(
            "paths",
            nargs="+",
            metavar="PATH",
            help=".rst, .md and .txt files, folders, or - for standard input",
        )
        add(
            "--format",
            choices=("text", "json", "github", "sarif"),
            default="text",
            help="the form of the report",
        )
        add("--fix", action="store_true", help="apply the fixes that cannot change a meaning")
        add("--unsafe-fixes", action="store_true", help="with --fix or --diff: the other fixes too")
        add("--diff", action="store_true", help="show the fixes and change nothing")
        add("--statistics", action="store_true", help="count the findings by rule")
        add("--syntax", choices=("markdown", "rst", "text"), help="read every file as this (for -: markdown)")
        add("--encoding", help="read files with no byte order mark as this, for example iso8859-2")
        add("--jobs", "-j", type=int, metavar="N", help="processes to use (all cores for a large tree)")
    elif name in ("render", "spell"):
        add("source", metavar="SOURCE", help='the content of a role, for example "9.81 m/s^2"')
        add("--to", choices=("text", "html", "latex"), default="text", help="the output")
    elif name == "table":
        add("id", nargs="?", metavar="ID", help="for example annex-1")
        add("--to", choices=("text", "markdown", "html", "latex", "csv"), default="text", help="the output")
        add("--columns", default="", metavar="LIST", help="only these columns, by name or number")
        add("--units", dest="rows", default="", metavar="LIST", help="only the rows of these units")
    else:
        add("name", nargs="?", metavar="NAME", help="for example symbol-case")
    add("--config", metavar="FILE", help="read this configuration file, and no other")


def _add_options(command: argparse.ArgumentParser, names: Iterable[str]) -> None:
    group = command.add_argument_group("options of every host")
    for name in names:
        option = OPTIONS[name]
        settings: dict[str, Any] = {"metavar": "VALUE", "help": f"{option.help} Takes {option.values}."}
        if option.read is read_flag:
            settings = {"action": argparse.BooleanOptionalAction, "help": option.help}
        elif name in _PAIR_OPTIONS:
            form = "SYMBOL[=DEFINITION]" if name == "units" else "PATTERN=VALUE"
            settings = {"action": "append", "metavar": form, "help": f"{option.help} May be repeated."}
        elif name in _LIST_OPTIONS:
            settings |= {"action": "append", "metavar": "LIST"}
        group.add_argument(*dict.fromkeys(("--" + name.replace("_", "-"), "--" + name)), dest=name, **settings)


def given_options(arguments: argparse.Namespace) -> dict[str, Any]:
    given = {name: value for name in OPTIONS if (value := getattr(arguments, name, None)) is not None}
    for name in _LIST_OPTIONS & given.keys():
        given[name] = ",".join(given[name])
    if "units" in given:
        entries = [part for item in given["units"] for part in ([item] if "=" in item else item.split(","))]
        given["units"] = {
            symbol.strip(): {"definition": value} for symbol, _, value in (e.partition("=") for e in entries)
        }
    for name in ("per_file_ignores", "per_file_locale") & given.keys():
        given[name] = {pattern: value for pattern, _, value in (item.rpartition("=") for item in given[name])}
    return given
