"""The language server, through a real client."""

import asyncio
import json
import re
import subprocess
import sys

import pytest
import pytest_lsp
from helpers import spaced, write_files
from lsprotocol import types

pytestmark = pytest.mark.asyncio(loop_scope="module")
SERVER = pytest_lsp.ClientServerConfig(server_command=[sys.executable, "-m", "qtymark", "lsp"])


@pytest_lsp.fixture(config=SERVER, scope="module")
async def client(lsp_client: pytest_lsp.LanguageClient):
    await lsp_client.initialize_session(types.InitializeParams(pytest_lsp.client_capabilities("visual-studio-code")))
    yield
    await lsp_client.shutdown_session()


class Page:
    """An open document, kept as an editor keeps it: with positions in UTF-16."""

    def __init__(self, client, uri):
        self.client, self.uri, self.text, self.version = client, uri, "", 0
        self.id = types.TextDocumentIdentifier(uri)

    async def open(self, text, language):
        self.text = text
        item = types.TextDocumentItem(self.uri, language, 0, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        await self.until(lambda found: True)

    async def type(self, text):
        self.text, self.version = text, self.version + 1
        self.client.diagnostics.pop(self.uri)
        changes = [types.TextDocumentContentChangeWholeDocument(text)]
        versioned = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(versioned, changes))
        return await self.until(lambda found: True)

    async def until(self, condition):
        async with asyncio.timeout(60):
            while self.uri not in self.client.diagnostics or not condition(self.found):
                await asyncio.sleep(0.01)
        return self.found

    @property
    def found(self):
        diagnostics = self.client.diagnostics[self.uri]
        return [(d.code, self.text[self.offset(d.range.start) : self.offset(d.range.end)]) for d in diagnostics]

    @property
    def message(self):
        return self.client.diagnostics[self.uri][0].message

    def offset(self, position):
        start = [0, *(end.end() for end in re.finditer(r"\r\n?|\n", self.text))][position.line]
        return start + len(self.text[start:].encode("utf-16-le")[: position.character * 2].decode("utf-16-le"))

    def after(self, words):
        lines = re.split(r"\r\n?|\n", self.text[: self.text.index(words) + len(words)])
        return types.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)

    def edited(self, edits):
        text = self.text
        for edit in sorted(edits, key=lambda edit: self.offset(edit.range.start), reverse=True):
            text = text[: self.offset(edit.range.start)] + edit.new_text + text[self.offset(edit.range.end) :]
        return text

    async def actions(self, words, through=None, only=None):
        """The text after each action at the end of some words, by its title."""
        selection = types.Range(self.after(words), self.after(through or words))
        params = types.CodeActionParams(self.id, selection, types.CodeActionContext([], only))
        actions = await self.client.text_document_code_action_async(params)
        return {spaced(action.title): self.edited(action.edit.changes[self.uri]) for action in actions or ()}

    async def hover(self, words):
        answer = await self.client.text_document_hover_async(types.HoverParams(self.id, self.after(words)))
        return answer and [spaced(line) for line in answer.contents.value.split("\n")]

    async def completions(self, words):
        """The text after each completion, by its label."""
        answer = await self.client.text_document_completion_async(types.CompletionParams(self.id, self.after(words)))
        return {item.label: self.edited([item.text_edit]) for item in answer.items} if answer else {}


@pytest.fixture
def edit(client, tmp_path):
    pages = []

    async def open_page(text, name="page.md", files=None, language="", uri=None):
        write_files(tmp_path, files or {})
        pages.append(Page(client, uri or (tmp_path / name).as_uri()))
        await pages[-1].open(text, language)
        return pages[-1]

    yield open_page
    for page in pages:
        client.text_document_did_close(types.DidCloseTextDocumentParams(page.id))
    assert not [shown for shown in client.messages if "Error in server" in shown.message]


async def test_the_server_ends_quietly_with_its_editor():
    done = subprocess.run(SERVER.server_command, input=b"", capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")


def notebook(*lines):
    cell = {"cell_type": "markdown", "metadata": {}, "source": list(lines)}
    return json.dumps({"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}, indent=1)


FORMATS = {
    "a.md": "It weighs 10kg.\n",
    "a.qmd": "It weighs 10kg.\n",
    "a.rst": "It weighs 10kg.\n",
    "a.txt": "It weighs 10kg.\n",
    "a.py": 'def f():\n    """Weigh it.\n\n    It weighs 10kg.\n    """\n    return "10kg"\n',
    "a.po": 'msgid "Mass"\nmsgstr "It weighs 10kg."\n',
    "a.html": "<p>It weighs 10kg.</p>\n",
    "a.ipynb": notebook("It weighs 10kg.\n", "More."),
}


@pytest.mark.parametrize("name", FORMATS)
async def test_every_format_has_findings_and_can_silence_them(edit, name):
    page = await edit(FORMATS[name], name)
    assert page.found == [("missing-space", "10kg")]
    actions = await page.actions("10k")
    assert actions.get('Write "10 kg"') == (None if name == "a.html" else page.text.replace("10kg", "10 kg", 1))
    ((title, silenced),) = [pair for pair in actions.items() if pair[0].startswith("Silence")]
    assert "file" not in title
    assert await page.type(silenced) == []


async def test_findings_follow_the_keys(edit):
    page = await edit("It weighs 10")
    assert page.found == []
    assert await page.type("It weighs 10kg") == [("missing-space", "10kg")]
    assert "SI Brochure" in page.message
    assert await page.type("It weighs 10 kg") == []


async def test_a_preview_yields_to_the_check_of_the_whole_page(edit):
    text = "$$\n\nIt weighs 10kg.\n\n" + "More words.\n\n" * 20
    page = await edit(text)
    assert await page.type(text + "Or 5 KPa.") == [("missing-space", "10kg"), ("symbol-case", "5 KPa")]
    # This makes a formula of all that went before.
    await page.type(text + "$$")
    await page.until(lambda found: ("missing-space", "10kg") not in found)


async def test_positions_count_utf16_and_only_real_line_ends(edit):
    page = await edit("A\x0cB\u2028C\r\n\r\n😀𝑥 weighs 10kg 😀 or 5 KPa.\r\n")
    assert page.found == [("missing-space", "10kg"), ("symbol-case", "5 KPa")]
    assert (await page.actions("5 K"))['Write "5 kPa"'] == page.text.replace("KPa", "kPa")


async def test_a_buffer_with_no_file(edit):
    page = await edit("It weighs 10kg.", uri="untitled:Untitled-1", language="markdown")
    assert page.found == [("missing-space", "10kg")]


async def test_other_and_excluded_files_are_left_alone(edit):
    assert (await edit("It weighs 10kg.", "a.c", language="c")).found == []
    assert (await edit("It weighs 10kg.", "old.md", {"qtymark.toml": 'exclude = ["old.md"]'})).found == []


async def test_each_reading_is_a_choice(edit):
    actions = await (await edit("The pressure is 16 mpa.")).actions("16 m")
    assert {text for title, text in actions.items() if title.startswith("Write")} == {
        "The pressure is 16 MPa.",
        "The pressure is 16 mPa.",
    }
    assert not any(title.startswith("Fix all") for title in actions)


async def test_fix_all_makes_only_safe_fixes_and_keeps_markup(edit):
    page = await edit("+---------------+\n| It weighs 5kg |\n+---------------+\n\n16 mhz, 10 KPa, ``3kg``\n", "a.rst")
    (fixed,) = (await page.actions("+", only=["source.fixAll"])).values()
    assert fixed == "+----------------+\n| It weighs 5 kg |\n+----------------+\n\n16 mhz, 10 kPa, ``3kg``\n"


COMMENT = "<!-- qtymark: disable-line missing-space -->"


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.md", "It weighs 10kg.  \nNext.", f"It weighs 10kg. {COMMENT}  \nNext."),
        ("a.md", "| A |\n|---|\n| It is 10kg |\n", f"| A |\n|---|\n| It is 10kg {COMMENT} |\n"),
        ("a.md", "It is 10kg in `long\ncode`.", f"It is 10kg {COMMENT} in `long\ncode`."),
        ("a.rst", "- A\n- It is 10kg\n", "- A\n- .. qtymark: disable-next-line missing-space\n\n  It is 10kg\n"),
        (
            "a.rst",
            "It is\r\nall 10kg.\r\n",
            ".. qtymark: disable missing-space\r\n\r\nIt is\r\nall 10kg.\r\n\r\n.. qtymark: enable missing-space\r\n",
        ),
    ],
)
async def test_a_comment_goes_where_it_breaks_nothing(edit, name, text, expected):
    actions = await (await edit(text, name)).actions("10k")
    assert [text for title, text in actions.items() if title.startswith("Silence")] == [expected]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.md", "It holds 10 kPa.", "It holds {qty}`10 kPa`."),
        ("a.rst", "It holds 10 KPa.", "It holds :qty:`10 kPa`."),
        ("a.md", "It holds {qty}`10 kPa`.", None),
        ("a.md", "It holds `10 kPa`.", None),
        ("a.txt", "It holds 10 kPa.", None),
        ("a.rst", "+-----------------+---+\n| It holds 10 kPa | b |\n+-----------------+---+\n", None),
    ],
)
async def test_wrapping_in_a_role(edit, name, text, expected):
    actions = await (await edit(text, name)).actions("10 ", only=["refactor"])
    assert list(actions.values()) == ([expected] if expected else [])


async def test_a_selection_is_wrapped_whole(edit):
    page = await edit("Keep p_s >= 50 kPa here.")
    assert list((await page.actions("Keep ", "kPa", ["refactor"])).values()) == ["Keep {qty}`p_s >= 50 kPa` here."]
    assert await page.actions("Ke", "here", ["refactor"]) == {}


async def test_hover_gives_the_name_the_value_and_the_law(edit):
    page = await edit("Tu {qty}`2 bar`, tam 30 psi, a `5 kg`.", files={"qtymark.toml": 'locale = "pl"'})
    name, value, _, unit = await page.hover("2 b")
    assert (name, value) == ("2 bar: 2 bary", "W jednostkach SI: 200 000 Pa")
    assert "Dz.U. 2020 poz. 1024" in unit
    assert "nie jest legalna" in (await page.hover("30 p"))[-1]
    assert await page.hover("5 k") is await page.hover("T") is None


@pytest.mark.parametrize(
    ("role", "value"),
    [
        ("{qty}`36 km/h`", "10 m/s"),
        ("{qty}`2 kN m`", "2000 N m"),
        ("{qty}`20.00 degC`", "293.15 K"),
        ("{qty}`250 mL`", "0.000 250 m³"),
        ("{qty}`500 g [per=power]`", "0.500 kg"),
        ("{qty}`2 kJ/(kg K)`", "2000 J/(kg K)"),
        ("{unit}`kHz`", "1000 Hz"),
    ],
)
async def test_the_value_in_the_si(edit, role, value):
    assert (await (await edit(role)).hover("}`"))[1] == f"In SI units: {value}"


@pytest.mark.parametrize(
    ("typed", "label", "expected"),
    [
        ("{qty}`5 kP", "kPa", "{qty}`5 kPa"),
        ("😀 :unit:`J/kilog", "kg", "😀 :unit:`J/kg"),
        ("{qty}`5um", "μm", "{qty}`5μm"),
        ("{qty}`5 m [pl", "places=", "{qty}`5 m [places="),
        ("{qty}`5 m [places=1, per=", "power", "{qty}`5 m [places=1, per=power"),
        ("{qty}`5 m [convert=k", "km", "{qty}`5 m [convert=km"),
        ("{qty}`5 m [ignore=plural, not-", "not-legal", "{qty}`5 m [ignore=plural, not-legal"),
        ("{qty}`5 va", "vat", "{qty}`5 vat"),
    ],
)
async def test_completion_in_a_half_typed_role(edit, typed, label, expected):
    page = await edit(typed, files={"qtymark.toml": 'units = ["vat"]'})
    assert (await page.completions(typed))[label] == expected


async def test_no_completion_outside_a_role(edit):
    assert await (await edit("{qty}`5 m` and k")).completions("and k") == {}


async def test_the_configuration_is_followed_even_through_a_broken_state(edit, tmp_path):
    page = await edit("It weighs 10kg.")
    write_files(tmp_path, {"qtymark.toml": "ignore = ["})
    await page.until(lambda found: found == [(None, "")])
    assert "qtymark.toml" in page.message
    assert await page.actions("10k") == {}
    write_files(tmp_path, {"qtymark.toml": 'edition = "house.toml"'})
    await page.until(lambda found: "house.toml" in page.message)
    write_files(tmp_path, {"house.toml": 'format = 1\nname = "House"\nextends = "si"\n'})
    await page.until(lambda found: found == [("missing-space", "10kg")])
    write_files(tmp_path, {"qtymark.toml": 'ignore = ["missing-space"]'})
    await page.until(lambda found: found == [])


async def test_the_baseline_holds_for_unsaved_text(edit, run, tmp_path):
    run("qtymark", "check", "--write-baseline", "page.md", files={"page.md": "It weighs 10kg.\n"})
    page = await edit("New 20kg here.\n\nIt weighs 10kg.\n")
    assert page.found == [("missing-space", "20kg")]
    write_files(tmp_path, {"qtymark-baseline.json": "{"})
    await page.until(lambda found: "qtymark-baseline.json" in page.message)
    (tmp_path / "qtymark-baseline.json").unlink()
    await page.until(lambda found: len(found) == 2)


@pytest.mark.parametrize("name", ["a.md", "a.rst", "a.py", "a.ipynb", "a.po"])
async def test_half_typed_text(edit, name):
    whole = FORMATS[name].replace("10kg.", "10kg, :qty:`5 m/(s [per=` $a^{ <!-- qtymark: x")
    page = await edit("", name)
    for end in range(1, len(whole), len(whole) // 12):
        await page.type(whole[:end])
        await page.actions(page.text)
        await page.hover(page.text)
        await page.completions(page.text)
    assert await page.type(FORMATS[name]) == [("missing-space", "10kg")]
