"""Fuzzes the reader of Word files and its review: `python tools/fuzz_word.py SECONDS FILE.docx…`.

Random bytes seldom get past a zip's checksum, so most rounds move, copy, drop and rename the elements of the samples.
A file must be refused with an error of ours, or give a copy whose rejected changes leave the original.
"""

import copy
import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from lxml import etree

from qtymark.base.errors import QtymarkError
from qtymark.documents.project import Project
from qtymark.documents.word import open_word_file

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from word_files import W, rejected, unzipped, zipped

TEXTS = ("10", "kg", "5 KPa ", " 14 m2 ", "2", "-", "m", "°C", " ", "", "x 3 secs ", "\n", "\uf06d", "𝟏", "{0}", "1,5")
NAMES = ("r", "t", "p", "ins", "del", "sym", "sdt", "tbl", "tr", "tc", "i", "vertAlign", "txbxContent", "hyperlink")
VALUES = ("", "0", "-1", "superscript", "subscript", "Symbol", "begin", "end", "pl-PL", "x-none", "/", "D800", "9" * 40)


def mutate_tree(xml: bytes, chance: random.Random) -> bytes:
    root = etree.fromstring(xml)
    for text in root.iter(f"{W}t"):
        text.text = "".join(chance.choices(TEXTS, k=chance.randint(1, 3)))
    elements = list(root.iterdescendants("{*}*"))
    for element in chance.sample(elements, min(len(elements), chance.randint(0, 8))):
        action = chance.choice(("copy", "drop", "rename", "set"))
        if action == "copy":
            chance.choice(elements).append(copy.deepcopy(element))
        elif action == "drop":
            element.getparent().remove(element)
        elif action == "rename":
            element.tag = W + chance.choice(NAMES)
        else:
            element.set(chance.choice([*element.attrib, f"{W}val", f"{W}char"]), chance.choice(VALUES))
    return etree.tostring(root)


def mutate_bytes(data: bytes, chance: random.Random) -> bytes:
    start = chance.randrange(len(data) + 1)
    return data[:start] + chance.randbytes(chance.randint(0, 4)) + data[start + chance.randint(0, 4) :]


def mutant(sample: dict[str, bytes], chance: random.Random) -> bytes:
    files = dict(sample)
    name = chance.choice(sorted(files))
    if chance.random() < 0.1:
        return mutate_bytes(zipped(files), chance)
    if chance.random() < 0.1:
        return zipped(files | {name: mutate_bytes(files[name], chance)})
    for part in sorted({name, "word/document.xml"} & files.keys()):
        if part.endswith((".xml", ".rels")):
            files[part] = mutate_tree(files[part], chance)
    return zipped(files)


def try_file(draft: Path) -> str:
    try:
        document = open_word_file(str(draft), Project(str(draft.parent), {}))
    except QtymarkError:
        return "refused"
    if not document.findings():
        return "clean"
    review = draft.with_name("review.docx")
    document.write_review(str(review), document.findings())
    # Like Word, python-docx does not save a part that nothing refers to.
    used = unzipped(review.read_bytes())
    original = zipped({name: part for name, part in unzipped(draft.read_bytes()).items() if name in used})
    assert rejected(review.read_bytes()) == rejected(original)
    return "reviewed"


def main(seconds: str, *paths: str) -> None:
    samples = [unzipped(Path(path).read_bytes()) for path in paths]
    draft = Path(tempfile.mkdtemp()) / "draft.docx"
    print(f"If this fails, the file is {draft}")
    chance, outcomes = random.Random(), Counter()
    while time.process_time() < float(seconds):
        draft.write_bytes(mutant(chance.choice(samples), chance))
        outcomes[try_file(draft)] += 1
    print(dict(outcomes))


if __name__ == "__main__":
    main(*sys.argv[1:])
