"""Dated, cited guideline sets and reference tables."""
