"""A stored TARAM version as an xlsx workbook with live formulas."""
