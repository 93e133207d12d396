"""Our elements as markdown-it's tokens."""

from markdown_it.token import Token

from qtymark.typeset.writers.tree import Children

# In a token's `meta`: the token is of our making, and is no prose of the author's.
OURS = "qtymark"


def inline_tokens(children: Children) -> list[Token]:
    """Plain tokens, so that anchors and alt text see the quantity. The typographer skips `text_special`."""
    tokens = []
    for child in children:
        if isinstance(child, str):
            tokens.append(Token("text_special", "", 0, content=child, meta={OURS: True}))
        else:
            tokens.append(Token("qtymark_open", child.tag, 1, attrs=dict(child.attributes), meta={OURS: True}))
            tokens += inline_tokens(child.children)
            tokens.append(Token("qtymark_close", child.tag, -1, meta={OURS: True}))
    return tokens


def settle_alt(image: Token) -> None:
    """markdown-it-py turns `text_special` into text everywhere but inside an image."""
    for child in image.children or ():
        if child.type == "text_special" and OURS in child.meta:
            child.type = "text"
        settle_alt(child)
