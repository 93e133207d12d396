"""Runs and tables to text, HTML and TeX. Every writer escapes all text that it is given."""
