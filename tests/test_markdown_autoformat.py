"""Autoformat in the Markdown hosts changes the spaces and the type of a quantity, and nothing else."""

import random
import re
from html.parser import HTMLParser

import markdown
import pytest
from helpers import visible
from markdown_it import MarkdownIt
from mdit_py_plugins import anchors, dollarmath, footnote

from qtymark.markdown_it import qtymark_plugin

MATERIAL = ["extra", "toc", "admonition", "smarty", "pymdownx.caret", "pymdownx.superfences", "pymdownx.arithmatex"]
hosts = pytest.mark.parametrize("host", ["markdown-it", MATERIAL], ids=["markdown-it", "markdown"])


def convert(host, text, *, on=True, **options):
    if host == "markdown-it":
        md = MarkdownIt("commonmark", {"typographer": True}).enable(["replacements", "smartquotes", "table"])
        md.use(qtymark_plugin, autoformat=on, **options).use(anchors.anchors_plugin).use(footnote.footnote_plugin)
        return md.use(dollarmath.dollarmath_plugin).render(text)
    configs = {"qtymark": {"autoformat": on, **options}}
    return markdown.markdown(text, extensions=["qtymark", *host], extension_configs=configs)


class Outline(HTMLParser):
    """Every tag with its attributes, and every character but spaces. The spans of a quantity are left out."""

    def __init__(self, html):
        super().__init__()
        self.items = []
        self.feed(html)
        self.close()

    def handle_starttag(self, tag, attrs):
        if tag != "span":
            self.items.append((tag, *attrs))

    def handle_endtag(self, tag):
        if tag != "span":
            self.items.append(f"/{tag}")

    def handle_data(self, data):
        self.items += re.sub(r"\s", "", data)

    def handle_comment(self, data):
        self.items.append(data)


@hosts
@pytest.mark.parametrize(
    "text",
    ["**5 kg**s", "5 **kg**", "[5](a) kg", '[r]\n\n[r]: u\n  "title 5 kg"', "![5 kg](a.png)", "<div>\n5 kg\n</div>"],
)
def test_markup_is_as_without_it(host, text):
    assert Outline(convert(host, text)).items == Outline(convert(host, text, on=False)).items


@hosts
def test_markup_is_as_without_it_wherever_a_quantity_stands(host):
    pieces = [*["5 kg", "10kg", "20 °C", "it is", " ", " ", "\n"] * 3, "\n\n", "\n# ", "\n- ", "\n> ", "\n    ", "```"]
    pieces += [
        "*",
        "**a",
        "a** ",
        "_",
        "`",
        "[",
        "](a)",
        '"',
        "'",
        "$",
        "\\",
        "<b>",
        "</b>",
        "<code>",
        "&nbsp;",
        "<!--",
        "-->",
    ]
    chance = random.Random(1)
    typeset = 0
    for _ in range(150):
        text = " ".join(chance.choices(pieces, k=4)) + "".join(chance.choices(pieces, k=10))
        html = convert(host, text)
        typeset += 'class="qty"' in html
        assert Outline(html).items == Outline(convert(host, text, on=False)).items, text
    assert typeset > 50


@hosts
@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("It is 10kg.", "It is 10\u00a0kg."),
        ("It is 10\nkg or 5&nbsp;kPa.", "It is 10\u00a0kg or 5\u00a0kPa."),
        ("It is 14 m<sup>2</sup> in all.", "It is 14\u00a0m² in all."),
        ('Say "the whole of this little pump weighs 5 kg"', "Say “the whole of this little pump weighs 5\u00a0kg”"),
        ("It is 5% of 140MB/day.", "It is 5% of 140MB/day."),
        ("It is 10kg <!-- qtymark: disable-line -->\nand 10kg.", "It is 10kg and 10\u00a0kg."),
    ],
)
def test_what_the_reader_sees(host, text, shown):
    assert visible(convert(host, text)).strip() == shown


@hosts
def test_a_space_comes_with_the_rule_that_asks_for_it(host):
    assert "5\u00a0%" in visible(convert(host, "It is 5%.", select=["percent-space"]))


def test_an_abbreviation_keeps_its_tooltip():
    html = convert(MATERIAL, "It is 5 kPa here.\n\n*[kPa]: kilopascal")
    assert '5\u00a0<abbr title="kilopascal">kPa</abbr></span> here.' in html


@pytest.mark.parametrize("host", ["markdown-it", [], ["fenced_code", "codehilite"], ["pymdownx.superfences"]], ids=str)
@pytest.mark.parametrize("code", ["```{note}\nIt is 10kg.\n```", "!!! note\n\n    It is 10&nbsp;kg."])
def test_what_the_host_takes_for_code_is_left(host, code):
    before, after = (convert(host, f"{code}\n\nThen 20kg.", on=on).partition("Then") for on in (False, True))
    assert after[0] == before[0]
    assert "20\u00a0kg" in after[2]


@hosts
def test_a_heading_keeps_its_anchor(host):
    html = convert(host, "# At 5V\n\n# At 10 kg\n\n# At 12000 m")
    assert re.findall('id="(.*?)"', html) == ["at-5v", "at-10-kg", "at-12000-m"]
    assert ("10\u00a0kg" in html) == (host != "markdown-it")
