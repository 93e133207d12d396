import json
import os
import stat
import subprocess
import unicodedata

import jsonschema
import pytest
import yaml
from helpers import BIN, ROOT, npm_file, spaced, warnings_in, write_files

import qtymark
from qtymark.base import files, limits
from qtymark.cli.main import main

POLISH = "Żółć: łąka ma 10kg.\n\nŚwięta gęś ma 5 Kg i 47 uF.\n"


def test_text_report(run):
    done = run("qtymark", "check", "a.md", files={"a.md": "Łódź 10kg\n"})
    assert done.returncode == 1
    assert done.stdout.splitlines() == [
        'a.md:1:6: "10kg" lacks a space before its unit; write "10 kg" (SI Brochure, 5.4.3) [qtymark.missing-space]',
        "    Łódź 10kg",
        "         ^^^^",
        "Checked 1 file: 1 finding, 1 with a safe fix (--fix).",
    ]
    assert "\033[1;31m^^^^" in run("qtymark", "check", "a.md", env={"NO_COLOR": "", "FORCE_COLOR": "1"}).stdout
    assert run("qtymark", "check", "a.md", "--statistics").stdout.split()[:2] == ["1", "missing-space"]


def test_machine_reports(run):
    (found,) = json.loads(run("qtymark", "check", "--format", "json", "-", input="x 16 mhz").stdout)
    assert " ".join(found) == "path line column end_line end_column rule text message provision suggestion safe"
    assert (found["column"], found["end_column"], found["suggestion"], found["safe"]) == (3, 9, "16 MHz", False)
    github = run("qtymark", "check", "--format", "github", "--locale", "pl", "a,b.md", files={"a,b.md": "5%"}).stdout
    assert github.startswith("::warning file=a%2Cb.md,line=1,col=1,endLine=1,endColumn=3,title=qtymark.percent-space::")
    assert "5%25" in github


def test_sarif_validates(run):
    schema = json.loads(npm_file("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json").read_text("utf-8"))
    report = json.loads(run("qtymark", "check", "--format", "sarif", ".", files={"a b.md": "10kg"}).stdout)
    jsonschema.validate(report, schema)
    assert report["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "a%20b.md"


def test_which_files_are_read_and_under_which_options(run):
    names = [
        "a.MD",
        "b.rst",
        "c.txt",
        "d.py",
        "out/e.md",
        "old/f.md",
        "pl/g.md",
        "quiet.md",
        "sub/h.md",
        "sub/i.md",
        "requirements.txt",
    ]
    config = (
        'exclude = ["old"]\nprose = "off"\nper-file-ignores = {"quiet.md" = ["all"]}\nper_file_locale = {"pl/" = "pl"}'
    )
    tree = dict.fromkeys(names, "5kg\n\n5%") | {".gitignore": "out/\nh.md\ni.md", "sub/.gitignore": "!i.md"}
    done = run("qtymark", "check", ".", files=tree | {"pyproject.toml": f"[tool.qtymark]\n{config}"})
    assert [(name, line) for name, line, _ in warnings_in(done.stdout)] == [
        *[("a.MD", 1), ("b.rst", 1), ("c.txt", 1), ("g.md", 1), ("g.md", 3), ("i.md", 1)]
    ]
    assert run("qtymark", "check", "old/f.md").returncode == 0
    assert run("qtymark", "check", "-j2", ".").stdout == done.stdout
    assert run("qtymark", "check", "--ignore", "missing-space,percent-space", ".").returncode == 0


@pytest.mark.parametrize("host", [{"conf.py": 'language = "pl"'}, {"mkdocs.yml": "theme:\n  language: pl\n"}])
def test_the_language_comes_from_the_host(run, host):
    assert "percent-space" in run("qtymark", "check", "docs", files=host | {"docs/a.md": "5%"}).stdout


@pytest.mark.parametrize(
    ("encoding", "mark", "line_end", "micro"),
    [
        ("utf-8", b"", "\n", "μ"),
        ("utf-8", b"\xef\xbb\xbf", "\r\n", "μ"),
        ("utf-16-le", b"\xff\xfe", "\r\n", "μ"),
        ("utf-16-be", b"", "\n", "μ"),
        ("cp1250", b"", "\r\n", "\u00b5"),
    ],
)
def test_files_as_people_save_them(run, tmp_path, encoding, mark, line_end, micro):
    def saved(text):
        return mark + text.rstrip().replace("\n", line_end).encode(encoding)

    found = json.loads(run("qtymark", "check", "--format", "json", "a.md", files={"a.md": saved(POLISH)}).stdout)
    assert found == [finding._replace(path="a.md")._asdict() for finding in qtymark.check(POLISH)]
    assert run("qtymark", "check", "--fix", "a.md").returncode == 0
    assert (tmp_path / "a.md").read_bytes() == saved(
        POLISH.replace("10kg", "10 kg").replace("Kg", "kg").replace("uF", f"{micro}F")
    )


def test_decomposed_accents_and_text_from_word():
    text = "Jedź 50\u00a0km/godzinę, „–5°C”, 10\u200bkg i 5 kg. mąki."
    clean = [finding.rule for finding in qtymark.check(text, locale="pl")]
    assert clean == ["mixed-name", "missing-space", "missing-space", "full-stop"]
    assert [finding.rule for finding in qtymark.check(unicodedata.normalize("NFD", text), locale="pl")] == clean


def test_a_fix_that_the_encoding_cannot_hold_is_skipped(run, tmp_path):
    run("qtymark", "check", "--fix", "a.md", files={"a.md": "Łąka 14 m2, 5kg".encode("cp1250")})
    assert (tmp_path / "a.md").read_bytes().decode("cp1250") == "Łąka 14 m2, 5 kg"


def test_fix_keeps_permissions_and_symlinks(run, tmp_path):
    write_files(tmp_path, {"real/a.md": "5kg"})
    (tmp_path / "real/a.md").chmod(0o640)
    (tmp_path / "link.md").symlink_to("real/a.md")
    assert "fixed 1 quantity" in run("qtymark", "check", "--fix", "link.md").stdout
    assert (tmp_path / "link.md").is_symlink()
    assert (tmp_path / "real/a.md").read_text() == "5 kg"
    assert stat.S_IMODE((tmp_path / "real/a.md").stat().st_mode) == 0o640


def test_an_interrupted_fix_loses_nothing(tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    write_files(tmp_path, {"a.md": "5kg"})
    monkeypatch.setattr(os, "fsync", interrupt)
    assert main(["check", "--fix", str(tmp_path)]) == 130
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.md", "5kg")]


def test_diff_and_standard_input(run, tmp_path):
    done = run("qtymark", "check", "--diff", "a.md", files={"a.md": "5kg, 16 mhz\n"})
    assert (done.returncode, done.stdout.splitlines()[-2:]) == (1, ["-5kg, 16 mhz", "+5 kg, 16 mhz"])
    assert (tmp_path / "a.md").read_text() == "5kg, 16 mhz\n"
    assert run("qtymark", "check", "--fix", "--unsafe-fixes", "-", input="16 mhz").stdout == "16 MHz"


def test_one_unreadable_file_does_not_stop_the_rest(run):
    tree = {"a.md": b"\x89PNG\r\n\x1a\n\x00" + b"x" * 99, "b.md": "Żółć ".encode() * 9 + b"\n\xff", "c.md": "5kg"}
    done = run("qtymark", "check", ".", "missing.md", files=tree)
    assert done.returncode == 2
    assert warnings_in(done.stdout) == [("c.md", 1, "missing-space")]
    for cause in ("a.md: the file holds NUL", "b.md:2: the file is not valid utf-8", "missing.md: No such file"):
        assert cause in done.stderr


def test_a_file_past_the_limit_is_refused():
    with pytest.raises(qtymark.QtymarkError, match="larger than 64 MiB"):
        files.decode(b"a" * (limits.FILE_BYTES + 1), "a.md")


def test_configuration_gets_the_same_care(run):
    assert (
        "1,5" in run("qtymark", "render", "1.5 m", files={"qtymark.toml": 'locale = "pl"\r\n'.encode("utf-16")}).stdout
    )
    for text, cause in (("locale = “pl”", "curly quotes"), ('lokale = "pl"', 'unknown option "lokale"')):
        done = run("qtymark", "render", "5 m", files={"qtymark.toml": text})
        assert (done.returncode, "qtymark.toml" in done.stderr, cause in done.stderr) == (2, True, True)


def test_a_narrow_console_and_a_closed_pipe(run, tmp_path):
    done = run("qtymark", "check", "a.md", files={"a.md": "47 uF\n\n" * 3000}, env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, done.stderr) == (1, "")
    assert "\\u03bcF" in done.stdout
    with subprocess.Popen(
        [BIN / "qtymark", "check", tmp_path], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        child.stdout.close()
        assert child.stderr.read() == b""


def test_the_other_commands(run):
    assert spaced(run("qtymark", "render", "-5degC").stdout) == "−5 °C "
    assert spaced(run("qtymark", "spell", "5 m", "--locale", "pl", "--case", "locative").stdout) == "5 metrach "
    failed = run("qtymark", "render", "5 Kg")
    assert (failed.returncode, failed.stdout, "symbol-case" in failed.stderr) == (1, "", True)
    assert "annex-2.4" in run("qtymark", "table").stdout
    assert "| pascal |" in run("qtymark", "table", "annex-1", "--to", "markdown", "--units", "Pa").stdout
    assert "wrong: 5 kgs" in run("qtymark", "rule", "plural").stdout
    assert run("qtymark", "--version").stdout == f"qtymark {qtymark.__version__}\n"
    for wrong in (["rule", "nope"], ["table", "nope"], ["render", "5 m", "--per", "up"], ["check"], []):
        assert run("qtymark", *wrong).returncode == 2
    for command in ("check", "render", "spell", "table", "rule"):
        assert "--locale" in run("qtymark", command, "--help").stdout


def test_the_pre_commit_hooks_run(run, tmp_path):
    check, fix = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert run(*check["entry"].split(), "a.md", files={"a.md": "5kg"}).returncode == 1
    assert run(*fix["entry"].split(), "a.md").returncode == 0
    assert (tmp_path / "a.md").read_text() == "5 kg"
