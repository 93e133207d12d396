import json
import re
import socket
import subprocess
import time
import urllib.request

import pytest
from helpers import BIN, index_links, spaced, visible, warnings_in, write_files

MATERIAL = """\
site_name: t
use_directory_urls: false
theme: {name: material, language: pl, font: false}
plugins: [search, qtymark]
markdown_extensions:
  [admonition, attr_list, tables, smarty, pymdownx.superfences, pymdownx.smartsymbols, pymdownx.caret,
   pymdownx.inlinehilite, pymdownx.snippets, pymdownx.arithmatex, pymdownx.tabbed: {alternate_style: true}]
"""


def test_warnings_have_exact_places_and_fail_a_strict_build(run):
    page = "---\ntitle: T\n---\n\n`` {qty}`5 Kg` ``\n{qty}`5 Kg`\n\n10kg <!-- qtymark: disable-line -->\n\n5%\n"
    done = run("mkdocs", "build", "--strict", files={"mkdocs.yml": MATERIAL, "docs/a/b.md": page})
    assert done.returncode != 0
    assert warnings_in(done.stderr) == [("b.md", 6, "symbol-case"), ("b.md", 10, "percent-space")]
    assert "docs/a/b.md:6:7: " in done.stderr


def test_a_wrong_option_stops_the_build(run):
    done = run(
        "mkdocs", "build", files={"mkdocs.yml": "site_name: t\nplugins: [qtymark: {pre: 1}]", "docs/index.md": ""}
    )
    assert done.returncode != 0
    assert "the options are locale" in done.stderr


def test_quantities_everywhere_in_material(run, tmp_path):
    page = """\
# Do {qty}`1.5e3 kg`

## Od {qty}`10^3 m`

| a |
|---|
| {qty}`1.1 m` |

!!! note "{qty}`1.2 m`"

    {qty}`1.3 m`

=== "{qty}`1.4 m`"

    {qty}`1/2 in [ignore=not-legal]` --8<-- x

--8<-- "part.md"
"""
    nav = 'nav:\n  - index.md\n  - meta.md\n  - "Dział {qty}`2.5 m`":\n    - "Strona {qty}`3.5 m`": named.md\n'
    files = {
        "docs/index.md": page,
        "docs/meta.md": '---\ntitle: "Meta {qty}`4.5 m`"\n---\n',
        "docs/named.md": "",
        "part.md": "{qty}`1.6 m`",
    }
    assert run("mkdocs", "build", "--strict", files={"mkdocs.yml": MATERIAL + nav, **files}).returncode == 0
    html = (tmp_path / "site/index.html").read_text("utf-8")
    for part in ("1,1 m", "1,2 m", "1,3 m", "1,4 m", "1,6 m", "1/2 in", "Dział 2,5 m", "Strona 3,5 m", "Meta 4,5 m"):
        assert part in spaced(visible(html))
    other = spaced(visible((tmp_path / "site/meta.html").read_text("utf-8")))
    assert ("Meta 4,5 m - t" in other, "Do 1,5 × 10³ kg" in other) == (True, True)
    assert re.search(r'md-ellipsis">\s+Od 10³\u00a0m', html)
    assert re.search(r'md-ellipsis">\s+Do 1,5\u00a0×', html)
    assert "103" not in visible(re.sub("<script.*?</script>|<svg.*?</svg>", "", html, flags=re.DOTALL))
    assert "qtymark.css" in html
    assert (tmp_path / "site/assets/qtymark.css").exists()
    titles = [
        spaced(entry["title"]) for entry in json.loads((tmp_path / "site/search/search_index.json").read_text())["docs"]
    ]
    assert "Od 10³ m" in titles


@pytest.mark.parametrize("theme", ["mkdocs", "material"])
def test_only_the_search_index_has_a_value_as_it_is_typed(run, tmp_path, theme):
    config = f"site_name: t\ntheme: {theme}\nplugins: [qtymark, search]"
    run("mkdocs", "build", files={"mkdocs.yml": config, "docs/index.md": "Take {qty}`10 uF`."})
    index = json.loads((tmp_path / "site/search/search_index.json").read_text("utf-8"))
    assert "10 \u00b5F" in spaced(index["docs"][0]["text"])
    assert "\u00b5" not in (tmp_path / "site/index.html").read_text("utf-8")


def test_the_index_covers_the_site_even_in_a_dirty_build(run, tmp_path):
    def links():
        return index_links((tmp_path / "site/index.html").read_text("utf-8"))

    files = {"docs/index.md": "```{unit-index}\n```", "docs/a.md": "{qty}`1 kPa`", "docs/z/b.md": "{qty}`1 kPa/s`"}
    run("mkdocs", "build", files={"mkdocs.yml": MATERIAL, **files})
    assert links() == {"kPa": ["a.html", "z/b.html"], "s": ["z/b.html"]}
    run("mkdocs", "build", "--dirty", files={"docs/z/b.md": "{qty}`1 W`"})
    assert links() == {"kPa": ["a.html"], "W": ["z/b.html"]}


def test_serve_keeps_no_stale_state(tmp_path):
    def wait_for(text):
        for _ in range(300):
            try:
                with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                    f"http://{address}/", timeout=5
                ) as reply:
                    if text in (shown := spaced(visible(reply.read().decode()))):
                        return shown
            except OSError:
                pass
            time.sleep(0.2)
        raise AssertionError(f"{text} was never served")

    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"
    index = "\n\n```{unit-index}\n```"
    config = "site_name: t\nplugins: [qtymark: {edition: e.toml}]"
    write_files(tmp_path, {"mkdocs.yml": config, "e.toml": "format = 1", "docs/index.md": "{qty}`1 N m`" + index})
    command = [BIN / "mkdocs", "serve", "--livereload", "-q", "-a", address]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as server:
        try:
            assert "newton" in wait_for("1 N m")
            write_files(tmp_path, {"docs/index.md": "{qty}`2 W s`" + index})
            assert "newton" not in wait_for("2 W s")
            write_files(tmp_path, {"e.toml": 'format = 1\n[typography]\nproduct = "dot"'})
            wait_for("2 W·s")
            # A file outside the pages' folder, which is first named now, and is there only later.
            write_files(tmp_path, {"data/keep": "", "docs/index.md": "```{qty-table}\n:file: ../data/a.csv\n```"})
            wait_for("a.csv")
            for value in ("1.25", "2.75"):
                write_files(tmp_path, {"data/a.csv": f"p/kPa\n{value}\n"})
                wait_for(value)
        finally:
            server.terminate()


def test_a_fault_in_a_snippet_is_placed_in_the_snippet(run):
    files = {
        "docs/a.md": '{qty}`1 Kg`\n\n--8<-- "part.md"\n\n```\n--8<-- "code.md"\n```\n',
        "part.md": "2kg\n\n{qty}`3 Kg`\n",
        "code.md": "4kg",
    }
    found = warnings_in(run("mkdocs", "build", files={"mkdocs.yml": MATERIAL, **files}).stderr)
    assert found == [("a.md", 1, "symbol-case"), ("part.md", 1, "missing-space"), ("part.md", 3, "symbol-case")]
