"""`qtymark-pandoc`, a JSON filter for pandoc and Quarto."""

import json
import sys

from qtymark.base.errors import QtymarkError

__all__ = ["main"]

_USAGE = "qtymark-pandoc is a filter for pandoc; run: pandoc draft.md --filter qtymark-pandoc --output draft.docx"


def main() -> int:
    """Filter the document on standard input. The one argument is the format that pandoc will write."""
    from qtymark.pandoc.caller import find_caller
    from qtymark.pandoc.conversion import convert

    target = sys.argv[1] if len(sys.argv) > 1 else ""
    if target.startswith("-") or sys.stdin.isatty():
        print(_USAGE)
        return 0 if target in ("-h", "--help") else 2
    try:
        tree = json.load(sys.stdin.buffer)
        if not isinstance(tree, dict) or not tree.keys() >= {"meta", "blocks"}:
            raise QtymarkError(f"the input is not pandoc's JSON. {_USAGE}")
        caller = find_caller()
        warnings = convert(tree, target, caller)
        output = json.dumps(tree)
    except (json.JSONDecodeError, UnicodeDecodeError):
        return _refuse(f"the input is not pandoc's JSON. {_USAGE}")
    except RecursionError:
        return _refuse("the document is nested too deeply")
    except QtymarkError as error:
        return _refuse(str(error))
    for warning in warnings:
        print(f"[WARNING] {warning}", file=sys.stderr)
    if warnings and caller.fails_on_warnings:
        return 1
    print(output)
    return 0


def _refuse(cause: str) -> int:
    print(f"qtymark: {cause}", file=sys.stderr)
    return 2
