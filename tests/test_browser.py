"""What a reader gets in Chromium, on a screen 320 pixels wide."""

import re
import subprocess

import pytest
from helpers import BIN, npm_file, served, spaced, write_files

import qtymark
from qtymark.documents.macros import find_macros
from qtymark.documents.options import profile_for

VALUES = [
    "1234567.891 kg m^-2",
    "20..30 kg [range=dash]",
    "6.02e-23 mol^-1",
    "3 nV/Hz^(-1/2)",
    "4190 J/(kg K) [per=fraction]",
    "12 +1 -0.5 mm",
]
PAGE = (
    "# Up to {qty}`10^3 mPa`\n\n*Slanted {qty}`F = 5 kN` words.*\n\n"
    + "".join(f"{'n' * n} {' and '.join(f'{{qty}}`{value}`' for value in VALUES)}\n\n" for n in range(1, 25, 3))
    + "## Named {qty}`2500.5 kPa [tooltips=true, labels=true, locale=pl]`\n\n"
    + "```{qty-table}\np/kPa;c;k\n1.5;1 +- 0.25;1.5e3\n-1234.125;10.5 +- 10.5;(12.25 +- 0.5)e-4\n12;100 +- 1;2e12\n"
    + ">= 1.6;114.3 +- 1 %;\n0.116*;12345.67891 +- 2;\n-12345.25**;;\n2.6 +0.3 0;;\n```\n\n"
    + "| Own | table |\n|---|---|\n| of the | host |\n\n```{qty-table}\nOwn;table\nof the;host\n```\n\n"
    + "```{unit-table} annex-1\n```\n"
)
HOSTILE_THEME = (
    "h1, .sphinxsidebar a { text-transform: uppercase } p { overflow-wrap: break-word; word-break: break-all }"
)
SELECT = "node => { getSelection().selectAllChildren(node); return getSelection().toString() }"
POSITION = """(cell, sign) => {
    const walker = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT), range = document.createRange();
    while (walker.nextNode() && !walker.currentNode.data.includes(sign));
    const at = walker.currentNode.data.indexOf(sign);
    range.setStart(walker.currentNode, at); range.setEnd(walker.currentNode, at + 1);
    return Math.round(range.getBoundingClientRect().left);
}"""


def build(folder, theme, pages):
    """A site in folder/out, by the host that the theme belongs to."""
    if theme in ("material", "mkdocs"):
        config = f"site_name: t\nsite_dir: out\ntheme: {{name: {theme}, font: false}}\nplugins: [search, qtymark]"
        files, command = {"mkdocs.yml": config}, [BIN / "mkdocs", "build", "--strict"]
    else:
        files = {"docs/conf.py": f"project = 't'\nextensions = ['qtymark', 'myst_parser']\nhtml_theme = {theme!r}"}
        command = [BIN / "sphinx-build", "-q", "docs", "out"]
    write_files(folder, files | {f"docs/{name}": text for name, text in pages.items()})
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=300)
    assert done.returncode == 0, done.stderr
    return folder / "out"


@pytest.fixture(scope="module", params=["furo", "pydata_sphinx_theme", "material"])
def site(request, tmp_path_factory):
    return build(tmp_path_factory.mktemp(request.param), request.param, {"index.md": PAGE})


@pytest.fixture
def opened(site, tab):
    tab.goto((site / "index.html").as_uri())
    tab.add_style_tag(content=HOSTILE_THEME)
    return tab


def test_values_hold_together_and_keep_their_look(opened):
    # A value that wrapped would have boxes at both the right and the left edge, one under the other.
    spread = "nodes => nodes.map(n => new Set([...n.getClientRects()].map(r => Math.round(r.top / 12))).size)"
    lines = opened.eval_on_selector_all("p .qty", spread)
    assert len(lines) > 40
    assert set(lines) == {1}
    slant = "nodes => nodes.map(n => getComputedStyle(n).fontStyle)"
    assert opened.eval_on_selector_all("em, em .qty, em .qty i", slant) == ["italic", "normal", "italic", "normal"]
    assert spaced(opened.locator("h1").first.inner_text()).startswith("UP TO 10³ mPa")


def test_copying_and_finding(opened):
    copied = opened.locator("p", has_text="nV").first.evaluate(SELECT)
    assert spaced(copied) == spaced("n " + " and ".join(map(qtymark.render, VALUES)).replace("\u202f", ""))
    for words in ("1234567.891", "−1234.125", "6.02 × 10⁻²³"):
        assert opened.evaluate("words => find(words, false, false, true)", words), words
    assert opened.evaluate("find('10³ mPa', false, false, true)")
    assert opened.locator(".qty-table tbody td").nth(4).evaluate(SELECT).split() == ["10.5", "±", "10.5"]


def spoken(tab):
    """The names of the images in the accessibility tree, and the text of each paragraph and cell as one string."""
    nodes = {n["nodeId"]: n for n in tab.context.new_cdp_session(tab).send("Accessibility.getFullAXTree")["nodes"]}

    def text(node):
        if node.get("role", {}).get("value") == "StaticText":
            return node["name"]["value"]
        return "".join(text(nodes[child]) for child in node.get("childIds", ()) if child in nodes)

    shown = [(node["role"]["value"], node) for node in nodes.values() if not node["ignored"]]
    images = [node["name"]["value"] for role, node in shown if role == "image"]
    return images, [spaced(text(node)) for role, node in shown if role in ("paragraph", "cell")]


def test_a_screen_reader_gets_text_and_names_only_on_request(opened):
    images, texts = spoken(opened)
    assert [name for name in images if re.search(r"\d", name)] == ["2500,5 kilopaskala"]
    assert any("n 1234567.891 kg m⁻² and" in text for text in texts)
    assert opened.locator("h2 .qty-unit").get_attribute("title") == "kilopaskal"


def test_reader_view_keeps_every_value(opened):
    opened.add_script_tag(path=npm_file("@mozilla/readability/Readability.js"))
    text = spaced(opened.evaluate("new Readability(document.cloneNode(true)).parse().textContent"))
    for value in ("F = 5 kN", "1234567.891 kg m⁻²", "4190 J/(kg K)", "2500,5 kPa", "−1234.125", "10.5 ± 10.5"):
        assert value in text


def test_axe_finds_nothing_in_values_and_tables(opened):
    opened.add_script_tag(path=npm_file("axe-core/axe.min.js"))
    result = opened.evaluate("axe.run('.qty, .qty-table-frame, .qty-note')")
    assert len(result["passes"]) > 5
    assert [(v["id"], v["nodes"][0]["html"]) for v in result["violations"] if v["id"] != "region"] == []


def test_tables_align_and_scroll_within_the_page(opened):
    rows = opened.locator(".qty-table").first.locator("tbody tr")

    def places(column, sign, numbers):
        return {rows.nth(n).locator("td").nth(column).evaluate(POSITION, sign) for n in numbers}

    for found in (places(0, ".", (0, 1, 3, 4, 5, 6)), places(1, "±", range(5)), places(2, "×", range(3))):
        assert max(found) - min(found) <= 1
    frame = opened.locator(".qty-table-frame").last
    assert frame.evaluate("n => n.querySelector('table').scrollWidth > innerWidth")
    assert opened.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_table_looks_like_the_themes_own(opened, scheme):
    opened.emulate_media(color_scheme=scheme)
    opened.reload()
    look = """table => [table, ...table.querySelectorAll('tr, th, td')].map(node =>
        ['color', 'background', 'border', 'padding', 'font-size', 'font-weight', 'text-align', 'box-shadow']
        .map(name => getComputedStyle(node).getPropertyValue(name)))"""
    own, generated = opened.locator("table", has_text="of the").all()
    assert generated.evaluate(look) == own.evaluate(look)


@pytest.mark.parametrize(
    ("theme", "address", "results", "queries"),
    [
        # Sphinx drops a query of digits alone, and MkDocs' own theme one that starts with µ, whatever the page has.
        ("alabaster", "search.html?q=", "ul.search li a", ["\u00b5F", "m³/h"]),
        ("material", "?q=", ".md-search-result__link", ["\u00b5F", "12345", "m³/h"]),
        ("mkdocs", "?q=", "#mkdocs-search-results a", ["12345", "m³/h"]),
    ],
)
def test_site_search_finds_a_role_as_it_finds_plain_text(tmp_path, tab, theme, address, results, queries):
    pages = {
        "index.md": "# Home\n",
        "typed.md": "# One\n\nTake 4.7 \u00b5F and 12345 kg at 3 m³/h daily.\n",
        "marked.md": "# Two\n\nTake {qty}`4.7 uF` and {qty}`12345 kg` at {qty}`3 m^3/h` daily.\n",
    }
    tab.set_viewport_size({"width": 1300, "height": 800})
    with served(build(tmp_path, theme, pages)) as root:
        for query in queries:
            tab.goto(f"{root}/{address}{query}")
            for page in ("typed", "marked"):
                tab.locator(f"{results}[href*={page}]").first.wait_for(state="attached", timeout=20_000)


def test_a_long_product_breaks_after_a_times_sign(tab):
    tab.set_content(f"<p>{qtymark.render('1200.5 x 3400.5 x 5600.5 x 7800.5 mm', to='html')}</p>")
    tab.add_style_tag(content="p { font-size: 20px }")
    assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize(
    ("html", "order"),
    [
        (qtymark.render("-5 degC", to="html", locale="he"), "−5°C"),
        (qtymark.render("T <= -12345 degC", to="html", locale="he"), "T≤−1°C"),
        (qtymark.spell("-5 m", to="html", locale="he"), "−5"),
    ],
    ids=["value", "limit", "words"],
)
def test_a_value_keeps_its_direction_in_hebrew(tab, html, order):
    tab.set_viewport_size({"width": 900, "height": 300})
    tab.set_content(f'<p dir="rtl" lang="he">הטמפרטורה {html} היום</p>')
    places = [tab.locator("p").evaluate(POSITION, sign) for sign in order]
    assert places == sorted(places)


def test_titles_sidebar_links_and_search_in_sphinx(sphinx, tmp_path, tab):
    files = {
        "index.rst": "Home\n====\n\n:ref:`load`\n\n.. toctree::\n\n   p\n",
        "p.rst": ".. _load:\n\nUp to :qty:`10^3 mPa`\n=====================\n\nHolds :qty:`17 kPa`.\n",
    }
    sphinx(files)
    with served(tmp_path / "out") as address:
        tab.goto(f"{address}/p.html")
        assert spaced(tab.title()).startswith("Up to 10³ mPa")
        tab.goto(f"{address}/index.html")
        tab.add_style_tag(content=HOSTILE_THEME)
        assert [spaced(text) for text in tab.locator("a[href^='p.html']").all_inner_texts()][:3] == [
            "Up to 10³ mPa"
        ] * 2 + ["UP TO 10³ mPa"]
        tab.goto(f"{address}/search.html?q=kPa")
        assert spaced(tab.locator("ul.search li a").first.inner_text()) == "Up to 10³ mPa"


@pytest.mark.parametrize("host", ["sphinx", "mkdocs"])
def test_the_demo_in_dark_mode(run, demo, tmp_path, tab, host):
    if host == "sphinx":
        done = run("sphinx-build", "-W", demo, "out")
    else:
        done = run("mkdocs", "build", "--strict", "-f", demo / "mkdocs.yml", "-d", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    tab.emulate_media(color_scheme="dark")
    with served(tmp_path / "out") as address:
        tab.goto(f"{address}/{'pages/' * (host == 'sphinx')}pl/zalaczniki.html")
        colour = tab.locator(".unit-table td .qty").first.evaluate("n => getComputedStyle(n).color")
        assert min(map(float, re.findall(r"[\d.]+", colour)[:3])) > 150
        assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth")
        if host == "mkdocs":
            tab.set_viewport_size({"width": 1300, "height": 800})
            tab.locator("input.md-search__input").click()
            tab.keyboard.type("Szczelność", delay=30)
            assert "1,5 MPa" in spaced(tab.locator(".md-search-result__item h2").first.inner_text())


def test_mathjax_and_katex_accept_the_expanded_macros(tab):
    sources = [
        r"\qty{-1234.5678e-3}{\micro\ohm\per\metre\squared}^2",
        r"\qty{20 +- 1}{degC}",
        r"\unit{\percent}",
        r"\num{1..2}",
    ]
    sources += [
        r"\qty{30}{deg}",
        r"\qty{12 +1 -2}{J/(kg K) [per=fraction, locale=pl]}",
        r"\qty{5}{<b> & % # ^ \foo}",
        r"\unit{Hz^(1/2) Å}",
    ]
    tab.set_content("<!doctype html><p>")
    tab.add_script_tag(path=npm_file("katex/dist/katex.min.js"))
    tab.add_script_tag(path=npm_file("mathjax/es5/tex-svg.js"))
    tab.wait_for_function("Boolean(MathJax.tex2mml)")
    for source in sources:
        (macro,) = find_macros(source, profile_for({}))
        tex = macro.plain + source[macro.end :]
        assert "katex-error" not in tab.evaluate("tex => katex.renderToString(tex, {throwOnError: true})", tex)
        assert not re.search('merror|mathcolor="red"', tab.evaluate("tex => MathJax.tex2mml(tex)", tex)), tex
