"""Generates documents for the benchmark: seeded prose with quantities, faults, code, lists and tables."""

import random
from pathlib import Path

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


def write_tree(folder: Path, syntax: str, files: int, size: int) -> Path:
    folder.mkdir(parents=True)
    for number in range(files):
        name = f"page{number}.{'rst' if syntax == 'rst' else 'md'}"
        (folder / name).write_text(document(syntax, size, number), encoding="utf-8")
    return folder


def values(count: int) -> list[str]:
    """Distinct values, in spellings that Pint reads too."""
    rng = random.Random(0)
    units = ("kPa", "m/s^2", "kWh", "MHz", "kg/m^3", "mA", "J/(kg*K)", "mm")
    return [f"{number}.{rng.randint(10, 99)} {rng.choice(units)}" for number in range(count)]
