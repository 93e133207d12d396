"""Units in words: Polish and English by rule, other languages from CLDR."""
