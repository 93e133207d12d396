"""Finds the prose, roles, maths and comments in reST and Markdown source, keeping every offset."""
