"""What must hold for any input at all. `make fuzz` searches for exceptions; test_bad_input keeps its finds."""

import ast
import json
import re
from collections import Counter
from contextlib import suppress
from unittest import mock

from oracles import TREES

import qtymark
from qtymark.base import limits
from qtymark.base.characters import FLATTEN
from qtymark.base.errors import MalformedError
from qtymark.documents.macros import find_macros
from qtymark.documents.options import profile_for
from qtymark.documents.tables.directives import Call, Folders, run_directive
from qtymark.typeset.writers.tables import TABLE_WRITERS


def _role(text, typeset=qtymark.render, **options):
    for to in ("text", "html", "latex"):
        try:
            typeset(text, to=to, **options)
        except qtymark.QuantityError as error:
            assert error.findings


def _digits_are_kept(text):
    """With no option that computes, every typed digit from 2 to 9 is printed."""
    if re.search(r"[\[\\^*]", text) or not text.isascii():
        return
    try:
        printed = qtymark.render(text).translate(FLATTEN)
    except qtymark.QuantityError:
        return
    assert not Counter(re.findall("[2-9]", text)) - Counter(printed), printed


def _formula(text):
    """What a macro expands to has its braces in pairs, and the macros follow one another."""
    position = 0
    for macro in find_macros(text, profile_for({}), own_macros=["own"], preamble=text):
        assert position <= macro.start < macro.end <= len(text)
        position = macro.end
        depth = 0
        for token in re.findall(r"\\.|[{}]", macro.plain, re.DOTALL):
            depth += (token == "{") - (token == "}")
            assert depth >= 0, macro.plain
        assert depth == 0, macro.plain


def _document(text, syntax, kept=None, **options):
    """`kept` gives what no safe fix may change, by a parser with none of our code in it."""
    findings = qtymark.check(text, syntax, **options)
    for finding in findings:
        assert (1, 1) <= (finding.line, finding.column) <= (finding.end_line, finding.end_column)
    fixed = qtymark.fix(text, syntax, **options) if findings else text
    if fixed != text:
        assert qtymark.fix(fixed, syntax, **options) == fixed
        assert kept is None or _or_none(kept, fixed) == _or_none(kept, text), fixed
    if not all(finding.safe for finding in findings):
        qtymark.check(qtymark.fix(text, syntax, unsafe=True, **options), syntax, **options)


def _or_none(parse, text):
    """The real parsers fail on some input themselves."""
    with suppress(Exception):
        return parse(text)


def _wrapped(text, syntax, kept=None):
    """A file that is read stays readable, and any other is refused with its cause."""
    try:
        qtymark.check(text, syntax, prose="off")
    except MalformedError as error:
        assert str(error)
    else:
        _document(text, syntax, kept)


def _all_but_the_sources(text):
    notebook = json.loads(text)
    return notebook | {"cells": [cell | {"source": ""} for cell in notebook["cells"]]}


def _all_but_the_docstrings(text):
    module = ast.parse(text)
    for node in ast.walk(module):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = ""
    return ast.dump(module)


def _all_but_the_translations(text):
    return re.sub(r'(?m)^\s*msgstr\S*(?:\s*"(?:[^"\\\n]|\\.)*")+', "", text)


def _reads_the_same_in_pieces(text):
    def findings(shortest_cut):
        with mock.patch.object(limits, "SHORTEST_CUT", shortest_cut):
            return qtymark.check(text, "rst")

    assert findings(0) == findings(len(text) + 1)


def _data_table(text):
    outcome = run_directive(Call("qty-table", "", {}, text), profile_for({}), Folders())
    assert outcome.tables or outcome.findings
    for table in outcome.tables or ():
        for write in TABLE_WRITERS.values():
            write(table)


# For each parser or reader, the ways to put a text to it.
TARGETS = {
    "quantity": (
        _role,
        _digits_are_kept,
        lambda text: _role(text, locale="pl", edition="pl-1994", per="fraction"),
        lambda text: _role(text, qtymark.spell, locale="pl"),
        lambda text: _role(text, figures=2, notation="prefix", uncertainty="concise"),
        lambda text: _role(text, also="K", uncertainty="brackets"),
        lambda text: _role(text, convert="dBm", places=1),
        lambda text: _role(text, also="mm", labels=True),
    ),
    "formula": (
        _formula,
        lambda text: _formula(rf"\SI{{2}}{{{text}}} \SI{{{text}}}{{\m}}"),
        lambda text: _document(f"So ${text}$ m.", "markdown"),
    ),
    "table": (_data_table,),
    "prose": (
        lambda text: _document(text, "text"),
        lambda text: _document(text, "text", locale="pl"),
        lambda text: _document(text, "text", edition="iso", select="all"),
    ),
    "markdown": (
        lambda text: _document(text, "markdown", lambda text: TREES["markdown"](text)[0]),
        lambda text: _document(text, "quarto"),
    ),
    "rst": (
        lambda text: _document(text, "rst", lambda text: TREES["rst"](text)[0], locale="pl"),
        _reads_the_same_in_pieces,
    ),
    "notebook": (lambda text: _wrapped(text, "notebook", _all_but_the_sources),),
    "python": (lambda text: _wrapped(text, "python", _all_but_the_docstrings),),
    "po": (lambda text: _wrapped(text, "po", _all_but_the_translations),),
    "html": (lambda text: _document(text, "html"),),
}
