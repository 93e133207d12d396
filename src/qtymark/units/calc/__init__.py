"""Exact arithmetic on the editions' factors. Imported only when a quantity calls for it."""
