"""Downloading a version's PDFs and its spreadsheet."""
