import os
import shutil
import subprocess
import sys

import pytest
from helpers import BIN, ROOT, need, write_files
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=300)
settings.load_profile("seeded")
pytest.register_assert_rewrite("invariants")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    # No installing can give a shallow clone its history.
    if report.skipped and os.environ.get("QTYMARK_NO_SKIP") and "needs a clone" not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"skipped, and QTYMARK_NO_SKIP is set: {report.longrepr}"
    return report


@pytest.fixture
def run(tmp_path):
    """Run a program of this environment in the test's folder, after writing some files there."""

    def run_program(program, *arguments, files=None, env=None, **options):
        write_files(tmp_path, files or {})
        command = [sys.executable if program == "python" else BIN / program, *map(str, arguments)]
        environment = {**os.environ, "NO_COLOR": "1", "NO_MKDOCS_2_WARNING": "1", **(env or {})}
        options.setdefault("encoding", "utf-8")
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, timeout=300, **options)

    return run_program


@pytest.fixture
def sphinx(run, tmp_path):
    """Build src/ into out/. Files stay between calls, so a second call is an incremental build."""

    def build(files=None, *flags, builder="html", conf=None):
        files = {f"src/{name}": text for name, text in (files or {}).items()}
        if conf is not None or not (tmp_path / "src/conf.py").exists():
            files["src/conf.py"] = f'project = "t"\nextensions = ["qtymark", "myst_parser"]\n{conf or ""}\n'
        done = run("sphinx-build", "-q", "-b", builder, *flags, "src", "out", files=files)
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return build


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    path = os.environ.get("CHROMIUM") or need("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
        yield chromium
        chromium.close()


@pytest.fixture
def tab(browser):
    """A phone-sized tab that can reach only files and this machine."""
    context = browser.new_context(viewport={"width": 320, "height": 700})
    context.route(lambda url: url.startswith("http") and "//127.0.0.1" not in url, lambda route: route.abort())
    yield context.new_page()
    context.close()


@pytest.fixture
def demo(tmp_path):
    return shutil.copytree(ROOT / "demo_docs", tmp_path / "demo")
