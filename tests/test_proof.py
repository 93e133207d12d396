"""No fix changes what the real parser makes of a source, wherever the quantity stands."""

import random
import re

import pytest
from helpers import npm_file
from oracles import TREES

import qtymark
from qtymark.base import limits
from qtymark.documents.checker import Checker
from qtymark.documents.formats.rst.cuts import cuts

INLINE = {
    "markdown": [
        *("word", "two words", "*em*", "**strong**", "_under_", "`code span`", "``a ` b``", "$x + y$", "$5", "\\*"),
        *('[text](url "the title")', "[text](<a b>)", "[label]", "[text][label]", "![alt text](a.png)", "&amp;"),
        *("<https://example.org/a>", "https://example.org/b", '<b title="a b">bold</b>', "<code>a b</code>", "|"),
        *("<!-- a comment -->", "~~gone~~", "a\\", "`", "*", "[", "](", "<", "漢字", "e\u0301", "\t"),
    ],
    "rst": [
        *("word", "two words", "*em*", "**strong**", "``a literal``", "`a title`", ":math:`x + y`", ":sup:`a`", "\\ "),
        *("`text <https://example.org/a>`_", "`text <https://example.org/b>`__", "`a name`_", "name_", "|sub|"),
        *("[1]_", "_`a target`", "https://example.org/c", "*", "`", "|", "漢字", "e\u0301", ",", '"', "::"),
    ],
}
BLOCKS = {
    "markdown": [
        *(
            "@\n@",
            "# @",
            "@\n===",
            "- @\n  @\n- @",
            "1. @\n\n   @",
            "> @\n@",
            "    @",
            "\t@",
            "```\n@\n```",
            "~~~ a\n@",
        ),
        *("| @ | @ |\n|---|---|\n| @ | @ |", '[label]: url "@"', "[label]:\n  url", "<div>\n@\n</div>", "* * *"),
        *("<pre>\n@\n\n@\n</pre>", "<!--\n@\n\n@\n-->", "<?php @ ?>", "- > ```\n  > @", "- @\n\n      @"),
    ],
    "rst": [
        *("@\n@", "@::\n\n   @", "@::\n\n> @", "- @\n  @\n- @", "(1) @", "term\n   @", ":field: @\n   @", "| @\n| @"),
        *(
            ".. note:: @\n\n   @",
            ".. code:: sh\n\n   @",
            ".. @\n   @",
            ">>> @\n@",
            ".. [1] @",
            ".. _a name: @",
            "-a  @",
        ),
        *(".. image:: a.png\n   :alt: @", ".. admonition:: @\n   :name: a b\n\n   @", ".. |sub| replace:: @"),
        *(".. csv-table:: @\n   :header: a, b\n\n   @, b\n   c, @", ".. csv-table::\n   :delim: space\n\n   a b"),
        *(".. list-table::\n\n   * - @\n     - @", "   @\n\n   -- @", ".. parsed-literal::\n\n   @", "\t@"),
        *("TITLE", "GRID", "GRID", "SIMPLE", "SIMPLE"),
    ],
}
FAULTS = ("10kg", "5 Kg", "3 sec", "2.5 km", "14 m2", "20x30mm")


def _width(text):
    return len(text) + 2 * text.count("漢") - text.count("\u0301")


def _table(kind, rows, rng):
    widths = [max(map(_width, column)) + rng.randint(0, 1) for column in zip(*rows, strict=True)]
    padded = [[cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)] for row in rows]
    if kind == "SIMPLE":
        border = " ".join("=" * width for width in widths)
        return "\n".join([border, *(" ".join(row).rstrip() for row in padded), border])
    border = "+" + "+".join("-" * width for width in widths) + "+"
    lines = ["|" + "|".join(row) + "|" for row in padded]
    # In the last row the cells are merged.
    lines[-1] = "|" + " ".join(padded[-1]) + "|"
    return "\n".join([border, lines[0], border, *lines[1:-1], border, lines[-1], border])


def generated(syntax, rng, blocks=4):
    def line(_=None):
        words = rng.choices(INLINE[syntax], k=rng.randint(1, 3))
        words.insert(rng.randint(0, len(words)), rng.choice(FAULTS))
        return " ".join(words)

    def block():
        kind = rng.choice(BLOCKS[syntax])
        if kind == "TITLE":
            title = line()
            return f"{title}\n{'=' * _width(title)}"
        if kind in ("GRID", "SIMPLE"):
            return _table(kind, [[line(), line(), line()] for _ in range(4)], rng)
        return re.sub("@", line, kind)

    text = "".join(block() + rng.choice(["\n\n", "\n\n", "\n\n", "\n"]) for _ in range(blocks))
    for _ in range(rng.randint(0, 3)):
        at = rng.choice([gap.end() for gap in re.finditer(r"[\w`(\[<\"]\b|\W", text)])
        text = text[:at] + rng.choice(["10kg", " 10kg", " 10kg "]) + text[at:]
    return text


@pytest.mark.parametrize("syntax", TREES)
def test_no_safe_fix_changes_the_tree(syntax):
    changed = 0
    for seed in range(150):
        text = generated(syntax, random.Random(seed))
        fixed = qtymark.fix(text, syntax, locale="pl")
        assert TREES[syntax](fixed)[0] == TREES[syntax](text)[0], (seed, text, fixed)
        changed += fixed != text
    assert changed > 110


@pytest.mark.parametrize("syntax", TREES)
def test_no_unsafe_fix_breaks_markup(syntax):
    def markup(text):
        tree = str(TREES[syntax](text)[0])
        # Anchors, and the names that they are made from.
        return re.sub(
            r"'(?:ids|names|backrefs)': \[[^]]*\]|'admonition-[^']*'|'name': '[^']*'|\('id', '[^']*'\)", "", tree
        )

    for seed in range(1000, 1050):
        text = generated(syntax, random.Random(seed))
        assert markup(qtymark.fix(text, syntax, locale="pl", unsafe=True)) == markup(text), (seed, text)


@pytest.mark.parametrize("syntax", TREES)
def test_a_finding_is_at_its_place_and_safe_only_if_its_fix_is_made(syntax):
    for seed in range(2000, 2050):
        text = generated(syntax, random.Random(seed))
        findings, lines = qtymark.check(text, syntax, locale="pl"), text.split("\n")
        for finding in (finding for finding in findings if finding.line == finding.end_line):
            assert lines[finding.line - 1][finding.column - 1 : finding.end_column - 1] == finding.text
        fixed = qtymark.fix(text, syntax, locale="pl")
        assert (fixed != text) == any(finding.safe for finding in findings), (seed, text)
        assert not any(finding.safe for finding in qtymark.check(fixed, syntax, locale="pl")), (seed, text)


@pytest.mark.parametrize("syntax", TREES)
def test_a_long_text_reads_the_same_in_windows(syntax, monkeypatch):
    texts = [generated(syntax, random.Random(seed), blocks=80) for seed in range(3)]
    whole = [qtymark.check(text, syntax) for text in texts]
    monkeypatch.setattr(limits, "WINDOW_LINES", 80)
    assert [qtymark.check(text, syntax) for text in texts] == whole


def test_a_page_of_rest_reads_the_same_in_pieces(monkeypatch):
    # Blank lines, which the cuts go by, inside each construct that can hold one.
    texts = [generated("rst", random.Random(seed), blocks=8) for seed in range(5000, 5050)]
    choose = random.Random(0).choice
    texts += [re.sub("\n", lambda _: choose(["\n", "\n", "\n\n"]), text) for text in texts]
    monkeypatch.setattr(limits, "SHORTEST_CUT", 10**9)
    whole = [qtymark.check(text, "rst") for text in texts]
    monkeypatch.setattr(limits, "SHORTEST_CUT", 0)
    assert sum(len(list(cuts(text))) for text in texts) > 50
    for text, findings in zip(texts, whole, strict=True):
        assert qtymark.check(text, "rst") == findings, text


@pytest.mark.parametrize(
    "mention", [*(rf"$\{name}{{5}}{{6}}{{Kg}}$" for name in ("qtyrange", "SIrange")), r"$\complexqty{5}{Kg}$"]
)
def test_the_quick_look_sees_each_kind_of_macro(mention):
    assert len(qtymark.check(mention, prose="off")) == 1


def _with_plain_faults(syntax, seed):
    """Each fault is a word of its own, with a number that no other has."""
    numbers = iter(range(11, 10_000))
    text = re.sub("10kg|5 Kg", "word", generated(syntax, random.Random(seed), blocks=1))
    return re.sub("2.5 km|14 m2|3 sec", lambda fault: f"{next(numbers)}kg".ljust(len(fault[0])), text)


@pytest.mark.parametrize("syntax", TREES)
def test_prose_is_what_the_real_parser_takes_for_prose(syntax):
    compared = 0
    for seed in range(3000, 3400):
        text = _with_plain_faults(syntax, seed)
        # Where we are silent on purpose: formulas, links defined elsewhere, parsed literals and broken directives.
        if not re.search(r"\$|\]\(|parsed-literal|-table::|:name\w|replace::|^:field|<div>", text, re.MULTILINE):
            found = {finding.text for finding in qtymark.check(text, syntax, select="missing-space", ignore="all")}
            in_prose = set(re.findall(r"\b[0-9]+kg\b", TREES[syntax](text)[1]))
            assert {text for text in found if text.endswith("kg")} == in_prose, (seed, text)
            compared += len(in_prose)
    assert compared > 50


@pytest.mark.parametrize("syntax", TREES)
def test_the_quick_look_that_spares_a_parse_hides_nothing(syntax, monkeypatch):
    texts = [generated(syntax, random.Random(seed), blocks=1) for seed in range(4000, 4400)]
    quick = [qtymark.check(text, syntax, locale="pl") for text in texts]
    monkeypatch.setattr(Checker, "may_find", lambda *_, **__: True)
    assert [qtymark.check(text, syntax, locale="pl") for text in texts] == quick


def test_no_fix_changes_a_commonmark_example():
    specification = npm_file("commonmark-spec/spec.txt").read_text(encoding="utf-8").replace("→", "\t")
    examples = re.findall(r"^`{32} example\n(.*?)^\.$", specification, re.MULTILINE | re.DOTALL)
    texts = [
        f"{text[: word.end()]} 10kg{text[word.end() :]}" for text in examples for word in re.finditer(r"\w+", text)
    ]
    pairs = [(text, fixed) for text in texts if (fixed := qtymark.fix(text)) != text]
    assert [text for text, fixed in pairs if TREES["markdown"](fixed)[0] != TREES["markdown"](text)[0]] == []
    assert len(pairs) > len(texts) / 2 > 900
