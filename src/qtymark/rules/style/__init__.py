"""Rules of style: what a drafting guide asks for. Most need the sentence and not one quantity.

Each is listed in `units/editions/data/defaults.toml`, so it is off until an edition or `select` turns it on.
"""

from qtymark.rules.style import attachments, digits, names, ranges, signs, spaces, terms, typeface

__all__ = ["attachments", "digits", "names", "ranges", "signs", "spaces", "terms", "typeface"]
