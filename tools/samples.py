"""Generates documents for the benchmark: seeded prose with quantities, faults, code, lists and tables."""

import json
import random
from collections.abc import Callable
from textwrap import indent

_WORDS = """the pump controller reads a sensor and writes each value to its log before the next cycle starts
when pressure rises above this limit it opens one valve then waits until flow is steady again"""
_UNITS = ("kPa", "mm", "m/s", "kWh", "°C", "MHz", "kg", "mA", "V", "m³/h")
_FAULTS = ("{}kg", "{} Mhz", "{} uF", "{} sec", "{}°C")


def _sentence(rng: random.Random, code: str) -> str:
    words = rng.choices(_WORDS.split(), k=rng.randint(8, 20))
    extras = (
        (0.12, f"{rng.randint(1, 999)}.{rng.randint(0, 9)} {rng.choice(_UNITS)}"),
        (0.01, rng.choice(_FAULTS).format(rng.randint(1, 999))),
        (0.15, f"{rng.randint(2, 40)} times"),
        (0.30, f"{code}read_{rng.randint(1, 99)}(){code}"),
    )
    for chance, text in extras:
        if rng.random() < chance:
            words.insert(rng.randrange(1, len(words)), text)
    return "The " + " ".join(words) + "."


def document(syntax: str, size: int, seed: int) -> str:
    rng = random.Random(seed)
    is_rst = syntax == "rst"
    code = "``" if is_rst else "`"
    blocks = [f"Page {seed}\n{'=' * 20}" if is_rst else f"# Page {seed}"]
    length = 0
    while length < size:
        kind = rng.random()
        if kind < 0.08:
            block = f"Part {len(blocks)}\n{'-' * 20}" if is_rst else f"## Part {len(blocks)}"
        elif kind < 0.2:
            body = "timeout = 10\nsleep(5)\nprint(timeout)"
            indented = "   " + body.replace("\n", "\n   ")
            block = f".. code-block:: python\n\n{indented}" if is_rst else f"```python\n{body}\n```"
        elif kind < 0.35:
            block = "\n".join(f"- {_sentence(rng, code)}" for _ in range(3))
        else:
            block = "\n".join(_sentence(rng, code) for _ in range(rng.randint(2, 5)))
        blocks.append(block)
        length += len(block) + 2
    return "\n\n".join(blocks) + "\n"


def _pages(syntax: str, size: int) -> list[str]:
    return [document(syntax, 1000, seed) for seed in range(size // 1200)]


def _notebook(size: int) -> str:
    cells = [{"cell_type": "markdown", "source": page.splitlines(True)} for page in _pages("markdown", size)]
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}, indent=1)


def _module(size: int) -> str:
    return "".join(f'def f(x):\n    """\n{indent(page, "    ")}    """\n    return x\n' for page in _pages("rst", size))


def _sentences(size: int, code: str) -> list[str]:
    rng = random.Random(0)
    return [_sentence(rng, code) for _ in range(size // 100)]


def _catalogue(size: int) -> str:
    return "".join(f'msgid "{n}"\nmsgstr "{text}"\n\n' for n, text in enumerate(_sentences(size, "``")))


# A file of about so many bytes, by its suffix.
FORMATS: dict[str, Callable[[int], str]] = {
    ".rst": lambda size: document("rst", size, 0),
    ".md": lambda size: document("markdown", size, 0),
    ".qmd": lambda size: document("markdown", size, 0).replace("```python", "```{python}"),
    ".ipynb": _notebook,
    ".py": _module,
    ".po": _catalogue,
    ".html": lambda size: "".join(f"<p>{text}</p>\n" for text in _sentences(size, "")),
}


def values(count: int) -> list[str]:
    """Distinct values, in spellings that Pint reads too."""
    rng = random.Random(0)
    units = ("kPa", "m/s^2", "kWh", "MHz", "kg/m^3", "mA", "J/(kg*K)", "mm")
    return [f"{number}.{rng.randint(10, 99)} {rng.choice(units)}" for number in range(count)]


def values_of_new_units(count: int) -> list[str]:
    """Values whose compound units are all distinct."""
    rng = random.Random(0)
    symbols = "m km mm cm g kg mg s A mA K mol cd Hz kHz N kN Pa kPa MPa J kJ W kW V mV F S T Wb lm lx L mL min h"
    shapes = ("{}/{}", "{}*{}", "{}*{}/{}", "{}/({}*{})")
    units: dict[str, None] = {}
    while len(units) < count:
        factors = (symbol + rng.choice(["", "", "^2", "^3"]) for symbol in rng.sample(symbols.split(), 3))
        units[rng.choice(shapes).format(*factors)] = None
    return [f"{rng.randint(1, 9999) / 10} {unit}" for unit in units]
