"""Whole documents: their options, their findings, and their fixes."""
