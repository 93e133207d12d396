"""qtymark in one site with the plugins and extensions that real sites load."""

import json
import re

import pytest
from helpers import spaced, visible

CONFIG = """\
site_name: t
use_directory_urls: false
theme: {{name: material, font: false}}
extra: {{pmax: 6}}
markdown_extensions:
  [abbr, admonition, attr_list, def_list, footnotes, md_in_html, tables, pymdownx.details, pymdownx.caret,
   pymdownx.critic, pymdownx.keys, pymdownx.mark, pymdownx.magiclink, pymdownx.highlight, pymdownx.inlinehilite,
   pymdownx.superfences, pymdownx.smartsymbols, pymdownx.blocks.caption, pymdownx.tabbed: {{alternate_style: true}},
   pymdownx.arithmatex: {{generic: true}}, pymdownx.snippets: {{base_path: [parts], auto_append: [always.md]}}]
nav:
  - index.md
  - "Up to {{qty}}`7.5 m`": only.md
  - api.md
plugins:
{plugins}
"""
I18N = """\
  - i18n:
      docs_structure: {layout}
      languages:
        - {{locale: en, name: English, default: true}}
        - {{locale: pl, name: Polski}}"""
OTHERS = ["  - search", "  - macros", "  - mkdocstrings: {handlers: {python: {paths: [src]}}}"]
MODULE = '''\
"""Pumps of up to {qty}`1.5 kW`."""

LABEL = "10kg"


def lift(load: float, spare: float):
    """Lift a load of 10kg.

    It was sold as 20kg. <!-- qtymark: disable-line -->

    Args:
        load: At most 10kg, or
            {qty}`5 Kg`.
        spare: Another 10kg.
    """
'''
ENGLISH = """\
# Pump

It takes {qty}`2.5 kg` at {qty}`{{ pmax }} bar`, or 2.5 kg.

??? note "At {qty}`1.1 m`"

    It is **10kg** and $\\qty{1.2}{m}$.

=== "At {qty}`1.3 m`"

    Term
    :   At {qty}`1.4 m`[^n], ++ctrl+5++.

[^n]: Or 30kg.

<div markdown>
At {qty}`1.6 m` and 40kg.
</div>

--8<--
tables/data.md
lines.md:2:3
--8<--
"""
SHARED = {
    "src/pumps.py": MODULE,
    "parts/always.md": "*[SI]: International System of Units\n",
    "parts/lines.md": "Not taken: 50kg.\n\nTaken: 50kg.\n",
    "parts/tables/data.md": "Data at {qty}`3 Kg`.\n\n```{qty-table}\n:file: data.csv\n```\n",
    "parts/tables/data.csv": "p/kPa\n1.75\n",
}
POLISH = "# Pompa\n\nBierze {qty}`2.5 kg`, czyli 2,5 kg, a nie 12.9 km.\n"


def site(layout, *, ours_first):
    plugins = [*OTHERS, I18N.format(layout=layout)]
    plugins.insert(0 if ours_first else len(plugins), "  - qtymark")
    english, polish = ("docs/en/{}.md", "docs/pl/{}.md") if layout == "folder" else ("docs/{}.md", "docs/{}.pl.md")
    pages = {"index": ENGLISH, "only": "It is {qty}`3.5 m`, 4.5 m and 60kg.\n", "api": "::: pumps\n"}
    return {
        "mkdocs.yml": CONFIG.format(plugins="\n".join(plugins)),
        **SHARED,
        **{english.format(name): text for name, text in pages.items()},
        polish.format("index"): POLISH,
    }


def places(output):
    return sorted(re.findall(r"([\w./]+):(\d+):(\d+): .*\[qtymark\.([\w-]+)\]", output))


@pytest.mark.parametrize(("layout", "ours_first"), [("suffix", True), ("folder", False)])
def test_every_role_is_typeset_and_every_fault_is_reported_once_at_its_place(run, tmp_path, layout, ours_first):
    done = run("mkdocs", "build", files=site(layout, ours_first=ours_first))
    assert done.returncode == 0, done.stderr
    english, polish = ("docs/en/{}.md", "docs/pl/{}.md") if layout == "folder" else ("docs/{}.md", "docs/{}.pl.md")
    expected = [
        (english.format("index"), "7", "13", "missing-space"),
        (english.format("index"), "14", "10", "missing-space"),
        (english.format("index"), "17", "21", "missing-space"),
        (english.format("only"), "1", "31", "missing-space"),
        (polish.format("index"), "3", "43", "number-format"),
        ("parts/lines.md", "3", "8", "missing-space"),
        ("parts/tables/data.md", "1", "15", "symbol-case"),
        ("src/pumps.py", "7", "23", "missing-space"),
        ("src/pumps.py", "12", "23", "missing-space"),
        ("src/pumps.py", "13", "19", "symbol-case"),
        ("src/pumps.py", "14", "24", "missing-space"),
    ]
    assert places(done.stderr) == sorted(expected)

    def shown(name):
        html = (tmp_path / "site" / name).read_text("utf-8")
        assert "qtymark.css" in html
        return spaced(visible(re.sub('<details class="mkdocstrings-source.*?</details>', "", html, flags=re.DOTALL)))

    wanted = {
        "index.html": [
            "takes 2.5 kg at 6 bar",
            "1.1 m",
            r"1.2\,\mathrm{m}",
            "1.3 m",
            "1.4 m",
            "1.6 m",
            "1.75",
            "7.5 m",
        ],
        "api.html": ["Pumps of up to 1.5 kW"],
        "pl/index.html": ["Bierze 2,5 kg", "Up to 7,5 m"],
        "pl/only.html": ["It is 3.5 m"],
    }
    for name, parts in wanted.items():
        assert [part for part in parts if part not in shown(name)] == []
        assert "{qty}" not in shown(name)
    assert (tmp_path / "site/assets/qtymark.css").exists()

    checked = json.loads(run("qtymark", "check", "--format", "json", "docs", "parts", "src/pumps.py").stdout)
    by_command = {(item["path"], str(item["line"]), str(item["column"]), item["rule"]) for item in checked}
    # The command also reads the line of a snippet that no page takes.
    assert by_command == {*expected, ("parts/lines.md", "1", "12", "missing-space")}


def test_a_baseline_from_the_command_makes_a_strict_build_pass(run):
    files = site("suffix", ours_first=True)
    run("qtymark", "check", "--write-baseline", "docs", "parts", "src/pumps.py", files=files)
    done = run("mkdocs", "build", "--strict")
    assert (done.returncode, places(done.stderr)) == (0, []), done.stderr
    done = run("mkdocs", "build", "--strict", files={"docs/only.md": "Take 70kg.\n\n" + files["docs/only.md"]})
    assert (done.returncode, places(done.stderr)) == (1, [("docs/only.md", "1", "6", "missing-space")])
    done = run("mkdocs", "build", files={"qtymark-baseline.json": "{"})
    assert (done.returncode, "qtymark-baseline.json" in done.stderr, "Traceback" in done.stderr) == (1, True, False)


def test_in_an_imported_module_the_prose_that_the_command_reads_is_checked_and_every_role(run):
    options = "{python: {paths: [.], options: {force_inspection: true, show_source: false}}}"
    files = {
        "mkdocs.yml": f"site_name: t\nplugins: [qtymark, {{mkdocstrings: {{handlers: {options}}}}}]",
        "docs/index.md": "::: pump",
        "pump.py": '"""It weighs 10kg."""\ndef lift(): pass\nlift.__doc__ = "It lifts 20kg or {qty}`5 Kg`."\n',
    }
    found = places(run("mkdocs", "build", files=files).stderr)
    assert found == [("pump.py", "1", "14", "missing-space"), ("pump.py", "3", "40", "symbol-case")]


def test_a_role_that_cannot_be_typeset_is_reported(run):
    config = 'site_name: "At {qty}`1 m`"\nplugins: [qtymark]\nmarkdown_extensions: [abbr, pymdownx.superfences]\n'
    config += 'nav: ["To {qty}`5 Kg`": index.md]'
    page = '<div>{qty}`2 m`</div>\n\n```py title="{qty}`3 m`"\nx = "{qty}`4 m`"\n```\n\nSI\n\n*[SI]: {qty}`5 m`\n'
    done = run("mkdocs", "build", files={"mkdocs.yml": config, "docs/index.md": page})
    assert places(done.stderr) == [
        ("docs/index.md", "1", "6", "syntax"),
        ("docs/index.md", "3", "14", "syntax"),
        ("docs/index.md", "9", "8", "syntax"),
        ("mkdocs.yml", "1", "16", "syntax"),
        ("mkdocs.yml", "4", "17", "symbol-case"),
    ]


def test_the_excerpt_of_a_post_has_the_options_of_the_post(run, tmp_path):
    post = "---\ndate: 2020-06-{day}\n{options}\n---\n\n# Post {day}\n\nIt is {{qty}}`{day}.5 m` or 10kg.\n"
    files = {
        "mkdocs.yml": "site_name: t\ntheme: {name: material, font: false}\nplugins: [blog, qtymark]",
        "docs/blog/posts/a.md": post.format(day=11, options="qtymark: {locale: pl}"),
        "docs/blog/posts/b.md": post.format(day=12, options=""),
    }
    done = run("mkdocs", "build", files=files)
    assert [place[:2] for place in places(done.stderr)] == [(f"docs/blog/posts/{name}.md", "8") for name in "ab"]
    shown = spaced(visible((tmp_path / "site/blog/index.html").read_text("utf-8")))
    assert ("11,5 m" in shown, "12.5 m" in shown) == (True, True)
