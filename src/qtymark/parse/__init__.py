"""Source text to syntax. Nothing here knows which units exist."""
