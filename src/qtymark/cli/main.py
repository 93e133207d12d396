"""Runs a command, and turns bad input into a message and an exit status."""

import argparse
import codecs
import io
import os
import sys

from qtymark.base.errors import QtymarkError
from qtymark.cli.arguments import given_options, parse_arguments
from qtymark.cli.check import run_check
from qtymark.cli.terminal import complain
from qtymark.documents.projects import Projects
from qtymark.lsp import serve

_INTERRUPTED = 130


def start() -> int:
    """The script's entry point."""
    return main()


def main(arguments: list[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        # On a console that lacks μ or Ω, an escape says more than a crash or a question mark.
        if isinstance(stream, io.TextIOWrapper) and codecs.lookup(stream.encoding).name != "utf-8":
            stream.reconfigure(errors="backslashreplace")
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="surrogateescape")
    try:
        status = _run(parse_arguments(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except QtymarkError as error:
        complain(str(error))
        return 2
    except BrokenPipeError:
        # The reader has had enough. Python would complain again as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED
    return status


def _run(arguments: argparse.Namespace) -> int:
    if arguments.command == "lsp":
        # The server reads the configuration itself, and outlives a broken one.
        return serve(given_options(arguments), arguments.config)
    projects = Projects(given_options(arguments), arguments.config)
    if arguments.command == "check":
        return run_check(arguments, projects)
    # `check` runs at every commit, and needs none of the writers.
    from qtymark.cli.commands import COMMANDS

    return COMMANDS[arguments.command](arguments, projects.at(".").profile)
