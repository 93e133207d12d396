"""Typesets a quantity that its author did not mark."""

from qtymark.documents.prose.check import Sighting
from qtymark.documents.roles import Rendering, render_role
from qtymark.units.profile import Profile


def autoformatted(typed: str, sighting: Sighting, profile: Profile) -> Rendering | None:
    """None if the quantity is to stay as it was typed."""
    return render_role(sighting.role, "qty", profile) if sighting.role else None
