"""What the language server shows right after a keystroke, against its check of the whole page."""

import random

import pytest

from qtymark.lsp.buffer import Buffer
from qtymark.lsp.settings import Settings

PROSE = [
    "It weighs 10kg.",
    "Plain words\non two lines.",
    "- At 5 KPa\n\n- and 3 secs\n\n  or 7kg",
    "Title 2kg\n=========",
]
BLOCKS = {
    "a.md": [
        *PROSE,
        "```\n10kg\n\n20kg\n\n30kg\n\n40kg\n```",
        "<pre>\n\n10kg\n\n20kg\n\n30kg\n\n40kg\n\n</pre>",
        "```{note}\nIt is 10kg.\n\nIt is 20kg.\n\nIt is {qty}`3 Kg`.\n```",
        "| m/Kg |\n|---|\n| 10kg |",
        "<!-- qtymark: disable missing-space -->",
        "<!-- qtymark: enable -->",
        "<!-- qtymark: disable-next-line -->",
    ],
    "a.rst": [
        *PROSE,
        "Code::\n\n   10kg\n\n   20kg",
        ".. note::\n\n   It is :qty:`3 Kg`.",
        "====  ====\na     10kg\n\nb     20kg\n\nc     30kg\n====  ====",
        ".. qtymark: disable missing-space",
    ],
    "a.txt": PROSE,
}
KEYS = ["", "a", " ", "\n", "\n\n", "\r\n", " 9kg ", "😀", "`", "|", "::", "\n    ", "\n```\n", "\n\n<!--", " 1,5 m "]


@pytest.mark.parametrize("name", BLOCKS)
def test_a_preview_has_the_findings_of_the_whole_page(name, tmp_path):
    chance, settings, previews = random.Random(1), Settings({}, None), 0

    def buffer(text):
        return Buffer("page", settings.document(text, str(tmp_path / name), None), "utf-16")

    for _ in range(10):
        text = "\n\n".join(chance.choices(BLOCKS[name], k=16)) + "\n"
        checked = buffer(text)
        for _ in range(15):
            at = chance.randrange(len(text) + 1)
            edited = text[:at] + chance.choice(KEYS) + text[at + chance.choice((0, 0, 1, 4)) :]
            if (preview := checked.preview(edited)) is not None:
                previews += 1
                assert preview == buffer(edited).check(), edited
    assert previews > 30


def test_a_preview_knows_the_code_of_distant_blocks(tmp_path):
    text = "Write `30s`.\n\n" + "More text.\n\n" * 20 + "It waits 100ms.\n"
    checked = Buffer("page", Settings({}, None).document(text, str(tmp_path / "a.md"), None), "utf-16")
    assert len(checked.preview(text.replace("100ms", "100ms on 5kg"))) == 1
