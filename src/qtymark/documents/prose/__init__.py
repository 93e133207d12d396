"""Finds quantities in text that has no markup for them."""
