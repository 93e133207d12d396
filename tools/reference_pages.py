"""Writes the manual's pages on options and rules from their declarations."""

from pathlib import Path

from qtymark.base.options import OPTIONS
from qtymark.rules import RULES
from qtymark.units.editions.loader import BUILT_IN, load_edition

_NOTICE = "<!-- Written by tools/reference_pages.py. Edit the declarations, then run `make docs`. -->\n\n"


def options_page() -> str:
    lines = [
        "# Options\n",
        "[Where options go](configuration.md) shows how to set them. The last column is the narrowest place",
        "that can set one.\n",
        "| Option | Meaning | Values | Default | For one |",
        "|---|---|---|---|---|",
    ]
    for option in OPTIONS.values():
        default = option.shown_default or ("none" if option.default in (None, ()) else str(option.default).lower())
        lines.append(f"| `{option.name}` | {option.help} | {option.values} | {default} | {option.scope} |")
    return _NOTICE + "\n".join(lines) + "\n"


def rules_page() -> str:
    editions = [load_edition(name) for name in BUILT_IN]
    lines = [
        "# Rules\n",
        "`select` turns rules on (`all` turns on every one) and `ignore` turns them off. `qtymark rule NAME` prints",
        "an entry of this page.",
    ]
    for name, rule in sorted(RULES.items()):
        off = [edition.name for edition in editions if name in edition.rules_off]
        state = f" Off by default in {', '.join(off)}." if off else ""
        settings = ", ".join(f"`{key}={value}`" for key, value in rule.example_options.items())
        lines += [f"\n## {name}\n", f"Checks {rule.scope}.{state}\n", rule.explanation, ""]
        lines += [f"| Wrong{f' (with {settings})' if settings else ''} | Right |", "|---|---|"]
        lines += [f"| `{wrong}` | `{right}` |" for wrong, right in rule.examples]
        lines += ["", *(f"- {e.name}: {e.provisions[name]}" for e in editions if e.provisions.get(name))]
    return _NOTICE + "\n".join(lines) + "\n"


PAGES = {"options.md": options_page, "rules.md": rules_page}

if __name__ == "__main__":
    for file, page in PAGES.items():
        (Path(__file__).parent.parent / "docs" / file).write_text(page(), encoding="utf-8")
