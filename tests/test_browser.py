"""What a reader gets in Chromium, on a screen 320 pixels wide."""

import re

import pytest
from helpers import npm_file, served, spaced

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
    + "(hover)=\n## Named {qty}`2500.5 kPa [tooltips=true, locale=pl]`\n\n"
    + "```{qty-table}\np/kPa;c\n1.5;1 +- 0.25\n-1234.125;10.5 +- 10.5\n12;100 +- 1\n```\n\n"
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


@pytest.fixture(params=["sphinx", "mkdocs"])
def opened(request, sphinx, run, tmp_path, tab):
    if request.param == "sphinx":
        sphinx({"index.md": PAGE})
    else:
        config = "site_name: t\nsite_dir: out\ntheme: {name: material, font: false}\nplugins: [qtymark]"
        run("mkdocs", "build", files={"mkdocs.yml": config, "docs/index.md": PAGE.replace("(hover)=\n", "")})
    tab.goto((tmp_path / "out/index.html").as_uri())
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
    assert spaced(copied) == spaced("n " + " and ".join(map(qtymark.render, VALUES)))
    assert opened.evaluate("find('10³ mPa', false, false, true)")
    assert opened.locator("table.qty-table tbody td").nth(3).evaluate(SELECT).split() == ["10.5", "±", "10.5"]


def test_a_screen_reader_gets_one_number_and_the_name(opened):
    nodes = opened.context.new_cdp_session(opened).send("Accessibility.getFullAXTree")["nodes"]
    spoken = [node["name"]["value"] for node in nodes if not node["ignored"] and "name" in node]
    assert "1234567.891 kilograms per square metre" in spoken
    assert "2500,5 kilopaskala" in spoken
    assert not [name for name in spoken if "234\u202f567" in name]
    assert opened.locator("h2 .qty-unit").get_attribute("title") == "kilopaskal"


def test_tables_align_and_scroll_within_the_page(opened):
    rows = opened.locator("table.qty-table tbody tr")
    assert len({rows.nth(n).locator("td").first.evaluate(POSITION, ".") for n in range(2)}) == 1
    assert len({rows.nth(n).locator("td").last.evaluate(POSITION, "±") for n in range(3)}) == 1
    frame = opened.locator(".qty-table-frame").last
    assert frame.evaluate("n => n.getBoundingClientRect().right <= innerWidth && n.scrollWidth > n.clientWidth")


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
