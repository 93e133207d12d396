"""Draws the README's picture from qtymark's own output. Needs Chromium."""

import shutil
from html import escape
from pathlib import Path

from playwright.sync_api import sync_playwright

import qtymark

ROOT = Path(__file__).parent.parent
SOURCES = ("-5 degC", "6.62607015e-34 J s", "4190 J/(kg K) [per=fraction]", "25 +0.02 -0.01 mm", "30.0 psi [also=kPa]")
STYLE = """
body { margin: 0; font: 15px/1.5 'DejaVu Sans', sans-serif; color: #222 }
main { display: grid; grid-template-columns: auto 560px; gap: 0 28px; padding: 16px; width: max-content }
code, pre { font: 13px 'DejaVu Sans Mono', monospace; color: #345 }
/* A table takes its look from a theme, which this page lacks. */
.unit-table table { border-collapse: collapse; font-size: 13px; width: 100% }
.unit-table :is(th, td) { border: 1px solid #d5d8dc; padding: 3px 8px }
.unit-table th { background: #f3f4f6 }
.unit-table caption { padding-bottom: 6px }
.roles td { padding: 7px 20px 7px 0 }
pre { grid-column: span 2; margin: 10px 0 0; padding: 8px; background: #fff4e0 }
"""


def page() -> str:
    rows = "".join(f"<tr><td><code>:qty:`{s}`</code><td>{qtymark.render(s, to='html')}" for s in SOURCES)
    table = qtymark.table("annex-1", locale="pl", units="N Pa", columns="no quantity name symbol definition")
    (finding,) = qtymark.check("The inlet is at 10 KPa.", edition="pl-2020")
    style = STYLE + (ROOT / "src/qtymark/assets/qtymark.css").read_text(encoding="utf-8")
    warning = escape(str(finding._replace(path="pump.rst")))
    return f"<style>{style}</style><main><table class=roles>{rows}</table><div>{table}</div><pre>{warning}</pre></main>"


if __name__ == "__main__":
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page(device_scale_factor=1.5)
        tab.set_content("<!doctype html>" + page())
        tab.locator("main").screenshot(path=ROOT / "docs/result.png")
