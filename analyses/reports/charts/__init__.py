"""Matplotlib charts as SVG, the same in the page and the PDF."""
