"""Takes out of unparsed reST the code that docutils cannot read as anything else. What is in doubt stays."""

import re

# Each follows a blank line, so it cannot be more of a paragraph.
_DOCTEST = re.compile(r"\n\n( *+)>>> .*+(?:\n\1 *+\S.*+)*+")
_CODE_DIRECTIVE = re.compile(
    r"(\n\n( *+)\.\. (?:code|code-block|sourcecode|doctest|testcode|testoutput|ipython|plot)::.*+(?:\n\2 ++\S.*+)*+)"
    r"(?:\n *+(?=\n)|\n\2 .*+)*+"
)
_IMAGE = re.compile(r"\n\n *+\.\. (?:\|[^|\n]++\| )?(?:image|figure)::.*+(?:\n ++:.*+)++")
_IMAGE_SIZE = re.compile(r":(?:width|height|figwidth|scale):.*")
_BEFORE_LITERAL = re.compile(r"::\n\n")
# A line that opens no list item, field or directive, so that its own indent is that of its paragraph.
_PLAIN_LINE = re.compile(r"( *+)(?!\w++[.)] )[A-Za-z].*::((?:\n *+(?=\n)|\n\1 .*+)*+)")


def without_code(source: str) -> str:
    """The source without doctests, literal blocks, the bodies of code directives, and the sizes of images."""
    if "\t" in source:
        source = source.expandtabs()
    source = _CODE_DIRECTIVE.sub(r"\1\n", _without_literal_blocks(source))
    source = _IMAGE.sub(lambda image: _IMAGE_SIZE.sub("", image[0]), source)
    return _DOCTEST.sub("\n\n", source) if ">>>" in source else source


def _without_literal_blocks(source: str) -> str:
    kept, position = [], 0
    while colons := _BEFORE_LITERAL.search(source, position):
        line = _PLAIN_LINE.match(source, source.rfind("\n", 0, colons.start()) + 1)
        kept.append(source[position : colons.end()])
        position = max(line.end(), colons.end()) if line else colons.end()
    return "".join(kept) + source[position:]
