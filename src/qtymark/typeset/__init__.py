"""Syntax to runs: the typographic decisions that every output shares."""
