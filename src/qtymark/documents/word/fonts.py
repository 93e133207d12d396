"""Fonts that draw something else than their characters: in Symbol, "mm" is μμ and "W" is Ω."""

import re

from qtymark.base.prose import OPAQUE

_SYMBOL = {
    **{character: character for character in " !#%&()+,./0123456789:;<=>?[]_{|}"},
    **dict(zip("abgdehqlmnprstfwDW", "αβγδεηθλμνπρστφωΔΩ", strict=True)),
    **dict(zip("-\xa2\xa3\xb0\xb1\xb2\xb3\xb4\xb8\xbb\xd7", "−′≤°±″≥×÷≈·", strict=True)),
}
_PICTURE_FONT = re.compile("dings|dingbats|MT Extra", re.IGNORECASE)
# Word stores a character of such a font as its code, or as this plus its code.
_PRIVATE_USE = 0xF000


def is_symbol_font(font: str) -> bool:
    return font.lower() == "symbol" or _PICTURE_FONT.search(font) is not None


def drawn(text: str, font: str) -> str:
    """What a symbol font shows for some text, character for character."""
    glyphs = _SYMBOL if font.lower() == "symbol" else {}
    return "".join(_glyph(ord(character), glyphs) for character in text)


def _glyph(code: int, glyphs: dict[str, str]) -> str:
    if code >= _PRIVATE_USE:
        code -= _PRIVATE_USE
    # The font has nothing past one byte, so Word takes such a character from another.
    return chr(code) if 0xFF < code < 0x3000 else glyphs.get(chr(code), OPAQUE)
