"""Autoformat for the Markdown hosts: puts a stand-in role in place of each unmarked quantity.

The host may take for code what qtymark took for prose, so a stand-in that the host did not read as a role
must give the author's text back.
"""

import unicodedata

from qtymark.documents.prose.check import Sighting
from qtymark.documents.roles import Rendering, render_role
from qtymark.typeset.writers.text import write_text
from qtymark.units.profile import Profile


def autoformatted(typed: str, sighting: Sighting, profile: Profile) -> Rendering | None:
    """The quantity `typed`, typeset and with its safe fixes made. None if it is doubtful, or if typesetting would
    do more: respell `MB/day` as `MB/d`, or put into `5%` a space that no rule asks for."""
    if not sighting.role:
        return None
    rendering = render_role(sighting.role, "qty", profile)
    mended = next((finding.suggestion for finding in sighting.findings if finding.safe), None) or typed
    # A page that asks for rounding or conversion wants its values changed.
    is_faithful = profile.computes or _symbols(write_text(rendering.runs)) == _symbols(mended)
    return rendering if rendering.is_readable and is_faithful else None


def _symbols(text: str) -> list[str]:
    return _SYMBOL.findall(unicodedata.normalize("NFKC", _EXPONENT.sub(" ", _TIMES.sub("×", text))))
