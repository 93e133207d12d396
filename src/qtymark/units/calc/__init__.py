"""Exact arithmetic on the editions' factors."""
