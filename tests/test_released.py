"""What was written against the released commit, or by it, works with today's code."""

import io
import json
import os
import pickle
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from importlib.metadata import entry_points
from pathlib import Path

import pytest
from helpers import ROOT, need, spaced, visible, warnings_in

import qtymark

RELEASE = "d93d126"
FIXTURES = Path(__file__).parent / "released"
THEN = json.loads((FIXTURES / "observed.json").read_text("utf-8"))
WARNINGS = [("index.rst", 9, "plural"), ("page.md", 8, "missing-space"), ("page.md", 8, "symbol-case")]


def observe(**variables):
    environment = {**os.environ, "PYTHONIOENCODING": "utf-8", **variables}
    done = subprocess.run([sys.executable, FIXTURES / "observe.py"], env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def now():
    return observe()


@pytest.fixture(scope="module")
def released_source(tmp_path_factory):
    """Where the tests run from a copy, QTYMARK_CHECKOUT names the clone."""
    clone = os.environ.get("QTYMARK_CHECKOUT", ROOT)
    archive = subprocess.run([need("git"), "-C", clone, "archive", RELEASE, "src"], capture_output=True)
    if archive.returncode:
        pytest.skip(f"needs a clone that has commit {RELEASE}")
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as source:
        source.extraction_filter = getattr(tarfile, "data_filter", None)
        source.extractall(folder)
    return str(folder / "src")


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(FIXTURES / "project", tmp_path / "project")


def test_no_name_is_gone(now):
    gone = {subject: set(names) - set(now["names"][subject]) for subject, names in THEN["names"].items()}
    assert {subject: names for subject, names in gone.items() if names} == {}


def test_calls_hosts_and_commands_give_what_they_gave(now):
    assert now["results"] == THEN["results"]


def test_the_record_is_what_the_release_gives(released_source):
    assert observe(PYTHONPATH=released_source) == THEN


@pytest.mark.parametrize(
    ("group", "name", "target"),
    [
        ("console_scripts", "qtymark", "qtymark.cli.main:start"),
        ("mkdocs.plugins", "qtymark", "qtymark.mkdocs:QtymarkPlugin"),
        ("markdown.extensions", "qtymark", "qtymark.markdown:QtymarkExtension"),
        ("sphinx.builders", "unitcheck", "qtymark"),
    ],
)
def test_entry_points(group, name, target):
    entry = entry_points(group=group)[name]
    assert (entry.value, bool(entry.load())) == (target, True)


def test_the_mkdocs_site(run, project):
    done = run("mkdocs", "build", "-f", "project/mkdocs.yml")
    assert (done.returncode, warnings_in(done.stderr)) == (0, WARNINGS[1:])
    assert "3 pu, or 12 szt" in spaced(visible((project / "site/page/index.html").read_text("utf-8")))
    assert "2,5 kg" in spaced(visible((project / "site/pl/index.html").read_text("utf-8")))


def test_the_sphinx_project(run, project):
    done = run("sphinx-build", "-q", "-b", "unitcheck", "project", "out")
    assert (done.returncode, warnings_in(done.stderr), done.stderr.count("WARNING")) == (1, WARNINGS, len(WARNINGS))
    assert len(json.loads((project.parent / "out/output.json").read_text())) == len(WARNINGS)


def test_a_sphinx_environment_that_the_release_made(run, tmp_path, project, released_source):
    old = run("sphinx-build", "-q", "project", "kept", env={"PYTHONPATH": released_source})
    assert (old.returncode, warnings_in(old.stderr)) == (0, WARNINGS)
    stored = [tmp_path / "kept/.doctrees/environment.pickle", *tmp_path.glob("kept/.doctrees/**/*.doctree")]
    # Sphinx would hide a pickle that names a class which is gone, by starting afresh.
    assert len([pickle.loads(path.read_bytes()) for path in stored]) == 5
    for out in ("kept", "fresh"):
        done = run("sphinx-build", "-q", "project", out)
        assert (done.returncode, warnings_in(done.stderr), done.stderr.count("WARNING")) == (0, WARNINGS, len(WARNINGS))
    for name in ("pages/index.html", "pages/page.html", "pages/pl.html", "_static/qtymark.css"):
        assert (tmp_path / "kept" / name).read_text("utf-8") == (tmp_path / "fresh" / name).read_text("utf-8")


def test_a_baseline_of_format_1(run, tmp_path):
    shutil.copytree(FIXTURES / "baseline", tmp_path, dirs_exist_ok=True)
    assert run("qtymark", "check", ".").stdout == "Checked 1 file: no new findings, 3 in the baseline.\n"
    page = "The valve weighs 10kg.\n\n" + (tmp_path / "pump.md").read_text()
    done = run("qtymark", "check", ".", files={"pump.md": page})
    assert warnings_in(done.stdout) == [("pump.md", 1, "missing-space")]


def write_wheel(path):
    """The package under test as a wheel, made with no build tool and so with no network."""
    package, info = Path(qtymark.__file__).parent, "qtymark-0.dist-info"
    with zipfile.ZipFile(path, "w") as wheel:
        for file in package.rglob("*"):
            if file.is_file() and "__pycache__" not in file.parts:
                wheel.write(file, file.relative_to(package.parent))
        wheel.writestr(f"{info}/METADATA", "Metadata-Version: 2.1\nName: qtymark\nVersion: 0\n")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr(f"{info}/RECORD", "".join(f"{name},,\n" for name in [*wheel.namelist(), f"{info}/RECORD"]))
    return path


def test_install_run_and_uninstall_leave_nothing(run, tmp_path, project):
    run("python", "-m", "venv", "--without-pip", "env", check=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": tmp_path / "env"}))
    # The dependencies come from the environment of the tests, behind the new one.
    (packages / "tests.pth").write_text("\n".join(sys.path))
    python = tmp_path / "env/bin/python"
    pip = [python, "-m", "pip", "--isolated", "--no-cache-dir", "--disable-pip-version-check"]
    wheel = write_wheel(tmp_path / "qtymark-0-py3-none-any.whl")
    run(*pip, "install", "--no-index", "--no-deps", "--ignore-installed", wheel, check=True)
    assert run(python, "-c", "import qtymark; print(qtymark.__file__)").stdout.startswith(str(packages))
    assert warnings_in(run(python, "-m", "qtymark", "check", "project").stdout) == WARNINGS
    run(*pip, "uninstall", "--yes", "qtymark", check=True)
    assert [path.name for path in packages.iterdir()] == ["tests.pth"]
