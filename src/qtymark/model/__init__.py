"""Plain frozen data that every layer shares.

These are named tuples, not dataclasses: importing `dataclasses` would cost the command a fifth of its start.
"""
