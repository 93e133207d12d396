"""Bounds on input, far above real use. Past one comes a finding or an error, never a hang."""

ROLE_LENGTH = 1000
NESTING = 10
POWER_OF_TEN = 999
UNIT_EXPONENT = 99
ROUNDING_DIGITS = 50
FILE_BYTES = 64 * 1024 * 1024
TABLE_CELLS = 100_000
DIRECTIVE_NESTING = 20
# A parser is given this many lines at a time, and so much of a paragraph that is dense with markup.
WINDOW_LINES = 4000
INLINE_STRETCH = 3000
# A page of reST is cut into pieces of at least this many lines.
SHORTEST_CUT = 16
