"""The manual's examples are true, and its generated pages are current."""

import doctest
import re
import runpy
import shlex

import pytest
from helpers import ROOT, spaced, warnings_in

import qtymark
from qtymark.base import limits

PAGES = {path.name: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
EXAMPLES = [
    (heading, source, result)
    for text in PAGES.values()
    for heading, rows in re.findall(r"\| Source \| (Result|Spelled) \|\n\|[-|]+\n((?:\|.*\n)+)", text)
    for source, result in re.findall(r"\| `([^`]+)` \| ([^|]+) \|$", rows, re.MULTILINE)
]


def blocks(language):
    return [block for text in PAGES.values() for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


@pytest.mark.parametrize(("heading", "source", "result"), EXAMPLES)
def test_source_and_result(heading, source, result):
    assert spaced((qtymark.spell if heading == "Spelled" else qtymark.render)(source)) == result


@pytest.mark.parametrize("block", blocks("pycon"))
def test_python_examples(block):
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(block, {}, "manual", None, 0))
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize("block", blocks("console"))
def test_command_examples(run, tmp_path, block):
    (tmp_path / "pump.md").write_text("It weighs 10kg and runs at 16 mhz.\n")
    for example in block.split("$ ")[1:]:
        command, _, output = example.partition("\n")
        assert spaced(run(*shlex.split(command)).stdout) == spaced(output)


@pytest.mark.parametrize("block", [block for block in blocks("toml") if "[language-server" not in block])
def test_configuration_examples(run, block):
    assert run("qtymark", "render", "5 m", files={"qtymark.toml": block}).returncode == 0


def test_generated_pages_are_current():
    for name, page in runpy.run_path(str(ROOT / "tools/reference_pages.py"))["PAGES"].items():
        assert PAGES[name] == page(), "run `make docs`"


def test_the_stated_limits():
    stated = re.findall(
        r"\| ±?([\d ]+?)(?: characters| MiB)? \|$", PAGES["quantities.md"].partition("## Limits")[2], re.MULTILINE
    )
    real = [limits.ROLE_LENGTH, limits.NESTING, limits.POWER_OF_TEN, limits.UNIT_EXPONENT, limits.ROUNDING_DIGITS]
    assert [int(number.replace(" ", "")) for number in stated] == [*real, limits.TABLE_CELLS, limits.FILE_BYTES >> 20]


def test_the_manual_builds_with_no_warning(run):
    assert run("sphinx-build", "-q", "-W", ROOT / "docs", "out").stderr == ""


def test_the_example_of_warnings(run):
    assert len(warnings_in(run("sphinx-build", "-q", ROOT / "examples/warnings", "out").stderr)) == 8
