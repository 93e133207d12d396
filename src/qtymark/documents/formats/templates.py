"""Templates, of which Markdown knows nothing: their includes, and their blocks whose content is no prose."""

import re

from qtymark.base.prose import Span

TEMPLATE_INCLUDE = re.compile(r"""\{%-?\s*include(?:-markdown)?\s+["']([^"'\r\n]+)["']""")
# What is captured is shown elsewhere, and as often as not as a program's output.
_EDGE = re.compile(
    r"\{%-? *(?P<end>end)?(?P<liquid>highlight|capture|comment)\b|\{\{[<%] *(?P<slash>/)?(?P<hugo>highlight)\b"
)


def template_blocks(text: str) -> list[Span]:
    """In order. Only a tag that starts a line opens one, and one that is never closed holds nothing."""
    blocks: list[Span] = []
    opener = None
    for edge in _EDGE.finditer(text) if "{" in text else ():
        if not (edge["end"] or edge["slash"]):
            opener = opener or (edge if text[max(edge.start() - 1, 0) : edge.start()] in ("", "\n") else None)
        elif opener and opener.group("liquid", "hugo") == edge.group("liquid", "hugo"):
            blocks.append(Span(opener.start(), edge.end()))
            opener = None
    return blocks
