"""One case file through all five hosts."""

import io
import re

import markdown
import pytest
from docutils.core import publish_parts
from docutils.writers import html5_polyglot
from helpers import cases, visible, warnings_in
from markdown_it import MarkdownIt

import qtymark
import qtymark.docutils
from qtymark.markdown_it import qtymark_plugin

AUTHORS_TEXT = [
    "<script>alert(1)</script>",
    r"\input{x}",
    "% & #",
    "{{ x }}",
    "&lt; -- (c) 1/2 *a* _b_ $c$ \"d\" 'e'...",
]
ROLES = [("qty", text) for text in AUTHORS_TEXT] + [("num", "5 kg"), ("unit", "J/(kg K)"), ("num", "6.022e23")]
for file, role in (
    ("render.tsv", "qty"),
    ("render-more.tsv", "qty"),
    ("validate.tsv", "qty"),
    ("calculate.tsv", "qty"),
    ("spell.tsv", "spell"),
):
    for case in (parameter.values[0] for parameter in cases(file)):
        pairs = ", ".join(map("=".join, case["options"].items()))
        ROLES.append((role, f"{case['input']} [{pairs}]" if pairs else case["input"]))
PROSE = ["It takes 10kg at 20 °C and 16 mhz, or 12000 mm, in 5 mm/step.", "It is 1,500 m or 20-30 kg in 2024."]


def source(syntax):
    """Each case is on the second line of its paragraph, which no host's own line numbers tell."""
    role, fence = (
        (":{}:`{}`", ".. {}:: {}\n   :locale: pl\n")
        if syntax == "rst"
        else ("{{{}}}`{}`", "```{{{}}} {}\n:locale: pl\n```")
    )
    paragraphs = [f"CASE\n{text} END" for text in [*(role.format(*pair) for pair in ROLES), *PROSE]]
    return (
        "\n\n".join(
            [
                "Title\n=====",
                *paragraphs,
                "CASE",
                fence.format("unit-table", "annex-2.4"),
                "END",
                fence.format("unit-table", "x"),
            ]
        )
        + "\n"
    )


def texts(html):
    found = [text.strip() for text in re.findall("CASE(.*?)END", visible(html))]
    # Hosts differ in the white space between the cells of a table, and Sphinx adds a permalink.
    return [*found[:-1], re.sub(r"[ ¶]", "", found[-1])]


def expected_text(role, content):
    try:
        return (
            (qtymark.spell if role == "spell" else qtymark.render)(content, locale="en")
            if content != "5 kg"
            else content
        )
    except qtymark.QuantityError:
        return content


@pytest.fixture(params=["sphinx", "myst", "docutils", "mkdocs", "markdown", "markdown-it"])
def host(request):
    return request.param


@pytest.fixture
def syntax(host):
    return "rst" if host in ("sphinx", "docutils") else "markdown"


@pytest.fixture
def built(host, text, sphinx, run, tmp_path):
    """The HTML of a text, and the line and rule of each of the host's findings."""
    log = io.StringIO()
    if host in ("sphinx", "myst"):
        done = sphinx({"index.rst" if host == "sphinx" else "index.md": text}, conf="qtymark_autoformat = True")
        html, found = (tmp_path / "out/index.html").read_text("utf-8"), warnings_in(done.stderr)
    elif host == "mkdocs":
        config = "site_name: t\nplugins: [qtymark: {autoformat: true}]\n"
        config += "markdown_extensions: [smarty, pymdownx.smartsymbols, pymdownx.arithmatex]"
        done = run("mkdocs", "build", files={"mkdocs.yml": config, "docs/index.md": text})
        html, found = (tmp_path / "site/index.html").read_text("utf-8"), warnings_in(done.stderr)
    elif host == "docutils":
        qtymark.docutils.register(autoformat=True, locale="en")
        html = publish_parts(
            text,
            "a.rst",
            writer=html5_polyglot.Writer(),
            settings_overrides={"warning_stream": log, "smart_quotes": True},
        )["body"]
        found = warnings_in(log.getvalue())
    else:
        env = {}
        if host == "markdown":
            md = markdown.Markdown(
                extensions=["qtymark", "smarty", "extra"],
                extension_configs={"qtymark": {"autoformat": True, "locale": "en"}},
            )
            html, env["qtymark"] = md.convert(text), md.qtymark
        else:
            md = MarkdownIt("commonmark", {"typographer": True}).enable(["replacements", "smartquotes", "table"])
            html = md.use(qtymark_plugin, autoformat=True, locale="en").render(text, env)
        found = [("", finding.line, finding.rule) for finding in env["qtymark"]]
    return html, [item[1:] for item in found]


@pytest.fixture
def text(request, syntax):
    return request.param(syntax)


@pytest.mark.parametrize("text", [source], indirect=True)
def test_the_same_text_and_the_same_findings(built, syntax):
    html, found = built
    expected = [expected_text(*pair) for pair in ROLES]
    expected += ["It takes 10\u00a0kg at 20\u00a0°C and 16 mhz, or 12\u202f000\u00a0mm, in 5 mm/step.", PROSE[1]]
    expected.append(visible(qtymark.table("annex-2.4", locale="pl")).replace(" ", ""))
    # HTML makes the gaps between digits by style.
    assert [text.replace("\u202f", "") for text in texts(html)] == [text.replace("\u202f", "") for text in expected]
    assert "<script>alert" not in html
    assert "unit-table" in visible(html).rpartition("END")[2]
    wanted = [(finding.line, finding.rule) for finding in qtymark.check(source(syntax), syntax, locale="en")]
    assert len(wanted) > 40
    # A template engine may fill this role before the host sees it, so only a build can tell that none did.
    template = next(number for number, line in enumerate(source(syntax).splitlines(), 1) if "{{ x }}" in line)
    wanted.append((template, "syntax"))
    # A log has one warning for a role with several faults.
    assert {line for line, _ in found} == {line for line, _ in wanted}
    assert set(found) <= set(wanted)


def literals(syntax):
    tables = {
        "rst": "======= =======\nDefault Typical\n======= =======\n70mV    60mV\n60mV    70mV\n======= =======",
        "markdown": "\n| Default | Typical |\n|---|---|\n| 70mV | 60mV |\n| 60mV | 70mV |\n",
    }
    return f"Title\n=====\n\n{tables[syntax]}\n\nWrite ``30s``. It waits 100ms on 5kg, :num:`2` times.\n"


@pytest.mark.parametrize("text", [literals], indirect=True)
def test_literals_are_neither_reported_nor_typeset(built):
    html, found = built
    assert found == [(7, "missing-space"), (8, "missing-space"), (11, "missing-space")]
    quantities = re.findall(r"[0-9]+\s?(?:mV|ms|kg)", visible(html))
    assert quantities == ["70mV", "60\u00a0mV", "60mV", "70\u00a0mV", "100ms", "5\u00a0kg"]
