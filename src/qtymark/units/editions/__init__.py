"""Editions: which units, prefixes and typography a law or standard prescribes, and where it says so."""
