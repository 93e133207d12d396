"""Which files a run takes, and how it names them."""

import json
import os
import pty
import random
import subprocess
import sys

import pytest
from helpers import need, write_files

from qtymark.cli import terminal
from qtymark.cli.walk import find_files
from qtymark.documents.projects import Projects

pytest_plugins = ["in_process"]

NAMES = ["a.md", "b.md", "z.md", "a b.md", "[a].md", "#a.md", "żż.md", "c.txt"]
FOLDERS = ["", "a/", "a/b/", "a/b/a/", "b/", "b/b.md.d/"]
PATTERNS = [
    *["*", "*/", "*.md", "a", "a/", "/a", "a/b", "a/*", "a/**", "**/b", "a/**/a", "**", "a**", "b.md", "/b.md", "?.md"],
    *[
        "[z-a].md",
        "[a-b].md",
        "[!a].md",
        "[^a]*",
        "[[:alpha:]].md",
        "[a",
        "\\[a].md",
        "\\#a.md",
        "#a.md",
        "a\\",
        "[]a]*",
    ],
    *["a b.md  ", "a\\ b.md", "żż.md", "/", "", "*/*/", "b/*.d/", "**/", "[!]"],
]


def test_the_search_takes_the_files_that_git_lists(tmp_path, monkeypatch):
    git = [need("git"), "-c", f"core.excludesFile={os.devnull}"]
    monkeypatch.chdir(tmp_path)
    subprocess.run([*git, "init", "-q"], check=True)
    # Git's ? and [!a] take one byte, so the name that is not ASCII is longer than one letter could match.
    write_files(tmp_path, {folder + name: "" for folder in FOLDERS for name in NAMES})
    choose = random.Random(1)
    drawn = [[choose.choice(["", "", "!"]) + p for p in choose.sample(PATTERNS, 6)] for _ in range(300)]
    for lines in [["*", "!*/", "!*.md"], *drawn]:
        write_files(tmp_path, {".gitignore": "\r\n".join(lines[:4]), "a/.gitignore": "\n".join(lines[4:])})
        listed = subprocess.check_output([*git, "ls-files", "-zo", "--exclude-standard"], encoding="utf-8")
        expected = {name for name in listed.split("\0") if name.endswith((".md", ".txt"))}
        assert set(find_files(["."], Projects())) == expected, lines


def test_a_named_folder_is_searched_even_if_git_ignores_it(check):
    files = {".gitignore": "site/\nb.md", "site/a.md": "5kg", "site/b.md": "5kg"}
    assert check("site", "--format=json", files=files).paths == ["site/a.md"]


def test_a_refused_file_is_not_counted_as_checked(check):
    done = check("a.pdf", files={"a.pdf": "5kg"})
    assert done[:2] == (2, "1 file could not be checked.\n")
    assert "a.pdf: this type of file is not read" in done.err
    done = check("a.pdf", "gone.pdf", "b.md", files={"b.md": "5 kg"})
    assert done[:2] == (2, "Checked 1 file: no findings. 2 files could not be checked.\n")
    assert "gone.pdf: No such file" in done.err


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
@pytest.mark.parametrize("form", ["text", "json", "github", "sarif"])
def test_a_name_that_is_not_utf_8(check, form):
    done = check(".", f"--format={form}", files={os.fsdecode(b"\xb3\xb9ka.md"): "5kg"})
    assert done.status == 1
    assert {"json": r"\udcb3\udcb9ka.md", "sarif": "%B3%B9ka.md"}.get(form, r"\xb3\xb9ka.md") in done.out
    assert check(".", "--write-baseline").status == check(".").status == 0


@pytest.mark.parametrize("flag", ["--format=text", "--format=github", "--format=json", "--write-baseline"])
def test_escapes_stay_text(check, flag):
    done = check(".", "\x1b[2J.pdf", flag, files={"\x1b[31m.md": "{qty}`5 \x1b[2J` \x9b 5kg\n"})
    assert done.status == 2
    assert not {"\x1b", "\x9b"} & set(done.out + done.err)


def test_escapes_stay_text_in_a_rendered_role(run):
    done = run("qtymark", "render", "5 \x1b[2J")
    assert (done.returncode, "\x1b" in done.stdout + done.stderr) == (1, False)


def test_braces_are_doubled_in_sarif(check):
    report = json.loads(check("a.rst", "--format=sarif", files={"a.rst": ":qty:`5 k{0}`"}).out)
    assert "k{{0}}" in report["runs"][0]["results"][0]["message"]["text"]


def test_progress_is_shown_on_a_terminal_only(check, monkeypatch):
    monkeypatch.setattr(terminal, "_SECONDS_BEFORE_PROGRESS", 0)
    assert check(".", files={"a.md": "5kg", "b.md": ""}).err == ""
    screen, device = pty.openpty()
    with open(device, "w") as stream, open(screen, "rb", buffering=0) as shown:
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stderr", stream)
            check(".")
        print("end", file=stream, flush=True)
        seen = b""
        while b"end" not in seen:
            seen += shown.read(1000)
    assert b"\rChecking: 1 of 2 files" in seen
    assert seen.endswith(b" \rend\r\n")
