import json

import pytest

import qtymark
from qtymark.documents.projects import Projects

pytest_plugins = ["in_process"]

FILE = "qtymark-baseline.json"
PAGE = "The pump weighs 10kg.\n\nThe motor weighs 10kg.\n\nIt draws 2 KW.\n"


def test_only_new_findings_are_reported(check, tmp_path):
    written = check(".", "--write-baseline", files={"docs/a.md": PAGE})
    assert (written.status, "accepts 3 findings" in written.out, "[qtymark." in written.out) == (0, True, False)
    assert check(".") == (0, "Checked 1 file: no new findings, 3 in the baseline.\n", "")
    done = check(".", "--format=json", files={"docs/a.md": PAGE + "\nIt is 5mm thick.\n", "b.md": "10kg"})
    assert (done.status, done.places) == (1, [("b.md", 1, "missing-space"), ("docs/a.md", 7, "missing-space")])
    assert len(check(".", "--no-baseline", "--format=json").places) == 5


def test_moved_and_edited_lines_stay_accepted_and_leave_the_file_as_it_was(check, tmp_path):
    check(".", "--write-baseline", files={"a.md": PAGE})
    before = (tmp_path / FILE).read_bytes()
    moved = "# Title\r\n\r\n" + "\r\n\r\n".join(reversed(PAGE.strip().split("\n\n")))
    assert check(".", files={"a.md": moved}).status == 0
    check(".", "--write-baseline")
    assert (tmp_path / FILE).read_bytes() == before
    assert check(".", files={"a.md": "> Both weigh 10kg and 10kg, and draw 2\n> KW.\n"}).status == 0


def test_of_several_repeats_the_new_one_is_reported(check):
    check(".", "--write-baseline", files={"a.md": PAGE})
    done = check(".", "--format=json", files={"a.md": "The valve weighs 10kg.\n\n" + PAGE})
    assert done.places == [("a.md", 1, "missing-space")]


def test_it_holds_from_any_folder(check, tmp_path, monkeypatch):
    check("docs", "--write-baseline", files={"docs/sub/a.md": PAGE})
    assert json.loads((tmp_path / FILE).read_text())["findings"][0]["path"] == "docs/sub/a.md"
    monkeypatch.chdir(tmp_path / "docs/sub")
    assert [check(path).status for path in ("a.md", "..", tmp_path)] == [0, 0, 0]


def test_names_match_on_every_system(check, run, tmp_path):
    check(".", "--write-baseline", files={"żuraw.md": PAGE})
    done = run("qtymark", "check", ".", env={"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"})
    assert (done.returncode, done.stderr) == (0, "")
    (tmp_path / "żuraw.md").rename(tmp_path / "z\u0307uraw.md")
    assert check(".").out == "Checked 1 file: no new findings, 3 in the baseline.\n"


def test_stale_entries_are_named_and_pruned(check, tmp_path):
    check(".", "--write-baseline", files={"a.md": PAGE, "gone.md": "5mm"})
    (tmp_path / "gone.md").unlink()
    done = check(".", files={"a.md": PAGE.replace("10kg", "10 kg", 1)})
    assert done.status == 0
    assert 'a.md: note: the baseline entry for missing-space "10kg" is no longer needed' in done.out
    assert 'gone.md: note: the baseline entry for missing-space "5mm"' in done.out
    assert "gone.md" not in check("a.md").out
    assert "no longer" not in check(".", "--ignore", "symbol-case").out
    assert "no longer" in check(".", "--format=json").err
    pruned = check(".", "--prune-baseline", files={"new.md": "7mm"})
    assert (pruned.status, "Dropped 2 accepted findings" in pruned.out) == (1, True)
    entries = json.loads((tmp_path / FILE).read_text())["findings"]
    assert [(entry["text"], entry["count"]) for entry in entries] == [("10kg", 1), ("2 KW", 1)]


def test_writing_for_some_files_keeps_the_entries_of_the_others(check):
    check(".", "--write-baseline", files={"a.md": PAGE, "b.md": "5mm", "c.md": "6mm"})
    assert check("a.md", "c.md", "--write-baseline", files={"a.md": "7mm", "c.md": "6mm\0"}).status == 2
    assert check(".", files={"c.md": "6mm"}).out == "Checked 3 files: no new findings, 3 in the baseline.\n"


def test_fix_mends_accepted_findings_too(check, tmp_path):
    check(".", "--write-baseline", files={"a.md": "It weighs 10kg.\n"})
    assert check(".", "--fix", "--prune-baseline").status == 0
    assert (tmp_path / "a.md").read_text() == "It weighs 10 kg.\n"
    assert json.loads((tmp_path / FILE).read_text()) == {"format": 1, "findings": []}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "not valid JSON"),
        ('{\n"format": 1,\n<<<<<<< HEAD\n', ":3: the baseline is damaged: it has a merge conflict"),
        ("[]", 'needs "format": 1'),
        ('{"format": 2}', "has format 2"),
        ('{"format": 1, "findings": [{"path": "a.md"}]}', "entry 1 needs"),
        ("[" * 100_000, "not valid JSON"),
    ],
    ids=["empty", "conflict", "list", "later", "entry", "nested"],
)
@pytest.mark.parametrize("flag", ["--fix", "--write-baseline", "--prune-baseline"])
def test_a_damaged_file_stops_the_run_and_stays(check, tmp_path, content, cause, flag):
    done = check(".", flag, files={"a.md": PAGE, FILE: content})
    assert (done.status, done.out, FILE in done.err, cause in done.err) == (2, "", True, True)
    assert ((tmp_path / FILE).read_text(), (tmp_path / "a.md").read_text()) == (content, PAGE)


@pytest.mark.parametrize(
    "settings",
    [
        {"docs/qtymark.toml": 'baseline = "known.json"'},
        {"docs/conf.py": 'qtymark_baseline = "known.json"'},
        {"mkdocs.yml": "plugins: [{qtymark: {baseline: docs/known.json}}]"},
    ],
)
def test_the_option_counts_from_its_file(check, tmp_path, settings):
    assert "no such baseline" in check("docs", files=settings | {"docs/a.md": PAGE}).err
    assert check("docs", "--write-baseline").status == check("docs").status == 0
    assert (tmp_path / "docs/known.json").exists()


def test_a_data_file_has_entries_of_its_own(check):
    page = "```{qty-table}\n:file: d.csv\n```\n"
    check(".", "--write-baseline", files={"conf.py": "project = 't'", "a.md": page, "d.csv": "m/Kg\n5\n"})
    assert "1 in the baseline" in check(".").out
    assert "d.csv: note:" in check(".", files={"d.csv": "m/kg\n5\n"}).out


def test_a_project_filters_findings_for_builds_and_editors(check, tmp_path):
    check(".", "--write-baseline", files={"a.md": PAGE})
    path, typed = str(tmp_path / "a.md"), "Unsaved: 10kg.\n\n" + PAGE
    findings = [finding._replace(path=path) for finding in qtymark.check(typed)]
    assert Projects().of(path).new_findings(findings * 2, {path: typed}) == [findings[0]] * 2


def test_many_findings_end_with_a_summary_and_the_next_step(check):
    out = check(".", files={"a.md": PAGE * 10}).out
    assert [line.split()[:3] for line in out.splitlines() if line.startswith("      20")] == [
        ["20", "20", "missing-space"]
    ]
    assert "--write-baseline" in out.splitlines()[-1]
    assert "Next" not in check(".", files={"a.md": PAGE}).out


def test_calls_that_make_no_sense(check):
    for flags in (["-", "--write-baseline"], [".", "--write-baseline", "--diff"]):
        assert check(*flags).status == 2
