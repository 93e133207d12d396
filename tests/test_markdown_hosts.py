"""Python-Markdown, markdown-it-py, Pelican, Zensical and plain docutils."""

import io

import markdown
import pytest
from docutils.core import publish_parts, publish_string
from docutils.writers import html5_polyglot
from helpers import spaced, visible, warnings_in
from markdown_it import MarkdownIt
from mdit_py_plugins import anchors, attrs, colon_fence, dollarmath, footnote, myst_role

import qtymark.docutils
from qtymark.markdown_it import qtymark_plugin

EXTENSIONS = [
    "qtymark",
    "attr_list",
    "toc",
    "tables",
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
        "$a {qty}`5 Kg` b$",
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
    lines = ["```{qty-table}", ":caption: Data", "", "p/kPa;n", "1,5;<b>", "```"]
    html, findings = convert(opening + f"\n{margin}".join(lines) + "\n\nAfter {qty}`5 N`.\n\n```{unit-index}\n```\n")
    assert findings == []
    assert "Data p/kPan 1.5<b> After 5 N." in spaced(visible(html))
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
    assert "12\u202f000\u00a0L" in visible((demo / "site/features.html").read_text("utf-8"))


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


def with_autoformat(host, text, on):
    if host == "markdown-it":
        return MarkdownIt().use(qtymark_plugin, autoformat=on).render(text)
    return markdown.markdown(text, extensions=["qtymark", *host], extension_configs={"qtymark": {"autoformat": on}})


@pytest.mark.parametrize("host", ["markdown-it", [], ["fenced_code", "codehilite"], ["pymdownx.superfences"]], ids=str)
@pytest.mark.parametrize(
    "code",
    ["```{note}\nIt is 10kg.\n```", "!!! note\n\n    It is 10&nbsp;kg."],
)
def test_autoformat_leaves_what_the_host_takes_for_code(host, code):
    text = f"{code}\n\nThen 20kg."
    before, after = (with_autoformat(host, text, on).partition("Then") for on in (False, True))
    assert after[0] == before[0]
    assert "20\u00a0kg" in after[2]


def test_autoformat_keeps_the_anchor_of_a_heading():
    html = with_autoformat(["toc"], "# At 5V\n\n# At 10 kg", on=True)
    assert 'id="at-5v"' in html
    assert 'id="at-10-kg"' in html
    assert "10\u00a0kg" in html
