"""Python-Markdown, markdown-it-py, Pelican, Zensical and plain docutils."""

import io
import re

import markdown
import pytest
from docutils.core import publish_parts, publish_string
from docutils.writers import html5_polyglot
from helpers import spaced, visible, warnings_in
from markdown_it import MarkdownIt
from mdit_py_plugins import anchors, attrs, colon_fence, dollarmath, footnote, myst_role
from pymdownx.arithmatex import arithmatex_fenced_format

import qtymark.docutils
from qtymark.markdown_it import qtymark_plugin

EXTENSIONS = [
    "qtymark",
    "attr_list",
    "toc",
    "tables",
    "footnotes",
    "admonition",
    "smarty",
    "pymdownx.superfences",
    "pymdownx.arithmatex",
]


def python_markdown(text):
    md = markdown.Markdown(extensions=EXTENSIONS)
    return md.convert(text), md.qtymark


def markdown_it(text, *, ours_first=True):
    others = [
        myst_role.myst_role_plugin,
        attrs.attrs_plugin,
        dollarmath.dollarmath_plugin,
        colon_fence.colon_fence_plugin,
    ]
    others += [footnote.footnote_plugin, anchors.anchors_plugin]
    md, env = MarkdownIt(), {}
    for plugin in [qtymark_plugin, *others] if ours_first else [*others, qtymark_plugin]:
        md.use(plugin)
    return md.render(text, env), env["qtymark"]


hosts = pytest.mark.parametrize(
    "convert", [python_markdown, markdown_it, lambda text: markdown_it(text, ours_first=False)]
)


@hosts
@pytest.mark.parametrize(
    "text",
    [
        "`` {qty}`5 Kg` ``",
        "`{qty}` and `5 Kg`",
        "```\n{qty}`5 Kg`\n```",
        "    {qty}`5 Kg`",
        "x <!-- {qty}`5 Kg` 10kg --> <a title='10kg'>y</a>",
        "<!-- {qty}`5 Kg` -->",
        "\\{qty}`5 Kg`",
        "````\n```{unit-table} x\n```\n````",
    ],
)
def test_code_maths_and_comments_are_untouched(convert, text):
    html, findings = convert(text)
    assert 'class="qty' not in html
    assert findings == []


@hosts
def test_both_spellings_in_links_images_and_headings(convert):
    html, _ = convert("# Up to {qty}`10^3 kg`\n\n[:qty:`5 um`](a.html) ![at {qty}`-5 degC`](a.png)")
    assert "Up to 10³ kg 5 μm" in spaced(visible(html))
    assert 'alt="at −5\u00a0°C"' in html


@hosts
def test_macros_in_maths(convert):
    html, findings = convert("$x = \\qty{9.81}{m/s^2}$\n\n$$\n\\unit{Kg} \\qty(a)\n$$\n")
    assert r"x = {9.81\,\mathrm{m}/\mathrm{s}^{2}}" in html
    assert r"\qty(a)" in html
    options = "per-mode=power, round-mode=places, round-precision=1"
    assert r"{5.3\,\mathrm{m}\,\mathrm{s}^{-1}}" in convert(rf"$\qty[{options}]{{5.25}}{{\m\per\s}}$")[0]
    assert [(finding.line, finding.rule) for finding in findings] == [(4, "symbol-case")]


@hosts
@pytest.mark.parametrize(("opening", "margin"), [("", ""), ("- item\n\n    ", "    "), ("> ", "> ")])
def test_directives_inside_other_blocks(convert, opening, margin):
    lines = ["```{qty-table}", ":caption: Data", "", "p/kPa;n", "1,5;<p>", "```"]
    html, findings = convert(opening + f"\n{margin}".join(lines) + "\n\nAfter {qty}`5 N`.\n\n```{unit-index}\n```\n")
    assert findings == []
    assert "Datap/kPan1.5<p>After5N." in re.sub(r"\s", "", visible(html))
    assert ("kilopascal" in html, "newton" in html, "<p><div" in html) == (True, True, False)


def test_python_markdown_keeps_attr_list_and_the_table_of_contents():
    md = markdown.Markdown(extensions=EXTENSIONS)
    html = md.convert(
        "# Up to {qty}`10^3 kg` {#load}\n\n!!! note\n\n    ```{unit-table} base\n    ```\n\n<code>{qty}`5 Kg`</code>"
    )
    assert (md.toc_tokens[0]["name"], md.toc_tokens[0]["id"]) == ("Up to 10³\u00a0kg", "load")
    assert html.index("admonition") < html.index("<table")
    assert md.qtymark == []
    md.reset().convert("5kg")
    assert len(md.qtymark) == 1


def test_markdown_it_reads_colon_fences_and_front_matter():
    html, _ = markdown_it("---\nqtymark: {locale: pl}\n---\n\n:::{unit-table} annex-1\n:::\n")
    assert "Załącznik nr 1" in html


def test_pelican(run, tmp_path):
    files = {"c.py": 'MARKDOWN = {"extension_configs": {"qtymark": {"locale": "pl"}, "markdown.extensions.meta": {}}}'}
    files["content/a.md"] = "Title: A\nDate: 2020-06-13\n\nIt is {qty}`1.5 m`.\n"
    run("pelican", "content", "-s", "c.py", files=files)
    assert "It is 1,5\u00a0m." in visible((tmp_path / "output/a.html").read_text("utf-8"))


def test_zensical_builds_the_demo_and_warns_with_lines(run, demo):
    (demo / "pages/bad.md").write_text("---\ntitle: Bad\n---\n\nOne,\ntwo {qty}`5 Kg`.\n")
    done = run("zensical", "build", "-f", demo / "mkdocs.yml")
    assert warnings_in(done.stderr + done.stdout) == [("bad.md", 6, "symbol-case")]
    assert "998,2\u00a0kg/m³" in visible((demo / "site/pl/wymagania.html").read_text("utf-8"))
    assert "58,9" in visible((demo / "site/pl/badanie.html").read_text("utf-8"))
    assert "12000\u00a0L" in visible((demo / "site/features.html").read_text("utf-8"))


def test_docutils_reads_page_options_and_keeps_warnings_off_the_page():
    qtymark.docutils.register()
    log = io.StringIO()
    text = ":qtymark: locale=pl\n\n:qty:`1.5 m` and\n:qty:`5 Kg`\n"
    body = publish_parts(text, "a.rst", writer=html5_polyglot.Writer(), settings_overrides={"warning_stream": log})[
        "body"
    ]
    assert spaced(visible(body)).strip() == "1,5 m and 5 Kg"
    assert warnings_in(log.getvalue()) == [("a.rst", 4, "symbol-case")]


def test_the_docutils_parser_reads_prose_with_no_role_in_sight():
    qtymark.docutils.register(autoformat=True)
    tree = publish_string("It is 10kg.", parser=qtymark.docutils.Parser(), settings_overrides={"report_level": 5})
    assert "10\u00a0kg" in tree.decode()


@pytest.mark.parametrize(
    "text", ["From $5 per {qty}`1 kg` (prices in US$).", "m<sub>{qty}`1 kg`</sub>", "\\[{qty}`1 kg`\\]"]
)
@pytest.mark.parametrize("maths", [[], ["pymdownx.arithmatex"]], ids=str)
def test_a_role_between_signs_that_make_no_formula(text, maths):
    html = markdown.markdown(f"See {text}", extensions=["qtymark", *maths])
    assert "1\u00a0kg" in visible(html)
    assert "qty}" not in html


@pytest.mark.parametrize("options", [{}, {"style_plain_text": "python"}])
def test_a_role_beside_highlighted_code_spans(options):
    configs = {"pymdownx.inlinehilite": options}
    html = markdown.markdown("{qty}`< 5 m/s^2`", extensions=["qtymark", *configs], extension_configs=configs)
    assert spaced(visible(html)) == "< 5 m/s²"


@hosts
@pytest.mark.parametrize(
    "text",
    [
        "<div>\n{qty}`5 kg`\n</div>",
        '<div title="at {qty}`5 kg`"></div>',
        '[a][r]\n\n[r]: a.html "at {qty}`5 kg`"',
    ],
)
def test_a_role_that_the_host_prints_as_typed_is_reported(convert, text):
    html, findings = convert(f"One.\n\n{text}")
    line = 3 + text[: text.index("{qty}")].count("\n")
    assert "{qty}`5 kg`" in html
    assert [(finding.line, finding.rule, finding.text) for finding in findings] == [(line, "syntax", "{qty}`5 kg`")]


@hosts
@pytest.mark.parametrize(
    "text",
    [
        "It is *10kg*, **16 mhz**, [20kg](a.html?30kg) and 40kg.",
        "It is 10\nKg, 5&nbsp;Kg, 14m<sup>2</sup> and `50kg`, at http://a.org/60kg.",
        "# At 10kg\n\n- 10kg\n\n> 10kg <!-- qtymark: disable-line -->\n\nEnd at 10kg.",
        "A note[^a] of 10kg.\n\n[^a]: Say 10kg. <!-- qtymark: disable-line -->\n\nThen 10kg more.",
        "<div>\n<p>It is 10kg <code>20kg</code></p>\n</div>\n\n<pre>\n30kg\n</pre>",
        "So $x = 2mg$ and $v = 5 m/s$, $\\qty{5}{Kg}$ or $5$ Kg at 10kg.",
    ],
)
def test_the_findings_are_those_of_the_command(convert, text):
    found = convert(text)[1]
    assert found
    assert found == qtymark.check(text)


@hosts
def test_a_fix_is_called_safe_only_when_it_is_proved(convert):
    findings = convert("# Lifting 10kg\n\nLifting 10kg")[1]
    assert [(finding.line, finding.safe) for finding in findings] == [(1, False), (3, True)]


@hosts
def test_options_in_a_block_of_yaml(convert):
    html, findings = convert("```{unit-table} annex-1\n---\nunits: N, Pa\ncaption: Two units\n---\n```")
    assert findings == []
    assert ("Two units" in html, "paskal" in html or "pascal" in html, "Hz" in html) == (True, True, False)


@hosts
def test_cells_and_captions_take_the_markup_of_the_host(convert):
    rows = "name;m/kg\n**bold** [link](a.html) {qty}`5 um`;1.5[^n]\n<script>x</script> $\\qty{2}{m}$ {a};2"
    html, findings = convert(f"```{{qty-table}}\n:caption: *Cap* at {{qty}}`2 m^2`\n\n{rows}\n```\n\n[^n]: Dry.")
    assert findings == []
    for part in ("<strong>bold</strong>", '<a href="a.html">link</a>', "<em>Cap</em>", 'href="#fn', r"{2\,\mathrm{m}}"):
        assert part in html
    for part in ("Cap at 2 m²", "5 μm", "<script>x</script>", "{a}", "Dry."):
        assert part in spaced(visible(html))
    assert not re.search("qtymark-cell|\ufde0", html)


def test_a_directive_that_the_host_takes_for_code_stays_as_typed():
    html = markdown.markdown("!!! note\n\n    ```{unit-table} base\n    ```", extensions=["qtymark"])
    assert "<code>```{unit-table} base" in html
    assert "<table" not in html


MATHS_FENCE = {"custom_fences": [{"name": "math", "class": "arithmatex", "format": arithmatex_fenced_format()}]}


@pytest.mark.parametrize(
    ("configs", "text"),
    [
        ({}, "So $x_1 = \\qty{< 2}{m}$."),
        ({}, "$$\nx = \\qty{< 2}{m}\n$$"),
        ({}, "<div>\n$$\\qty{< 2}{m}$$\n</div>"),
        ({"pymdownx.arithmatex": {}}, "So $\\qty{< 2}{m}$."),
        ({"pymdownx.arithmatex": {"generic": True}}, "\\[\n\\qty{< 2}{m}\n\\]"),
        ({"pymdownx.superfences": MATHS_FENCE}, "```math\n\\qty{< 2}{m}\n```"),
        ({"fenced_code": {}}, "```math\n\\qty{< 2}{m}\n```"),
    ],
    ids=range(7),
)
def test_formulas_in_each_form_that_a_site_has_them(configs, text):
    def convert(maths):
        return markdown.markdown(
            text, extensions=["qtymark", *configs], extension_configs={"qtymark": {"maths": maths}, **configs}
        )

    assert re.search(r"&lt;.*2\\,\\mathrm\{m\}", convert("expand"))
    assert "\\qty" not in convert("expand")
    assert (
        convert("check") == convert("off") == markdown.markdown(text, extensions=[*configs], extension_configs=configs)
    )


@hosts
def test_a_macro_that_the_page_defines_is_left_alone(convert):
    html, findings = convert("$\\newcommand{\\unit}[1]{#1}$ and $\\unit{apples}$")
    assert ("\\unit{apples}" in html, findings) == (True, [])
