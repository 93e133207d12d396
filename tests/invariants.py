"""What must hold for any input at all. `make fuzz` searches for exceptions; test_bad_input keeps its finds."""

import re
from collections import Counter

import qtymark
from qtymark.base.characters import FLATTEN
from qtymark.documents.macros import declared_units, find_macros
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
    for macro in find_macros(text, profile_for({}), own_macros=["own"], declared_units=declared_units(text)):
        assert position <= macro.start < macro.end <= len(text)
        position = macro.end
        depth = 0
        for token in re.findall(r"\\.|[{}]", macro.plain, re.DOTALL):
            depth += (token == "{") - (token == "}")
            assert depth >= 0, macro.plain
        assert depth == 0, macro.plain


def _document(text, syntax, **options):
    for finding in qtymark.check(text, syntax, **options):
        assert (1, 1) <= (finding.line, finding.column) <= (finding.end_line, finding.end_column)
    fixed = qtymark.fix(text, syntax, **options)
    assert qtymark.fix(fixed, syntax, **options) == fixed
    qtymark.fix(text, syntax, unsafe=True, **options)


def _data_table(text):
    outcome = run_directive(Call("qty-table", "", {}, text), profile_for({}), Folders())
    assert outcome.tables or outcome.findings
    for table in outcome.tables or ():
        for write in TABLE_WRITERS.values():
            write(table)


TARGETS = (
    _role,
    lambda text: _role(text, locale="pl", edition="pl-1994", per="fraction"),
    lambda text: _role(text, qtymark.spell, locale="pl"),
    lambda text: _role(text, figures=2, notation="prefix", uncertainty="concise"),
    lambda text: _role(text, also="K", uncertainty="brackets"),
    lambda text: _document(text, "markdown"),
    lambda text: _document(text, "rst", locale="pl"),
    _data_table,
    _formula,
    lambda text: _formula(rf"\SI{{2}}{{{text}}} \SI{{{text}}}{{\m}}"),
    _digits_are_kept,
    lambda text: _role(text, convert="dBm", places=1),
    lambda text: _role(text, also="mm", labels=True),
)


def check_input(target, text):
    TARGETS[target % len(TARGETS)](text)
