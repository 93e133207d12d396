"""Whole documents: how each format is read, what is wrong in it, and the fixes that are proved."""
