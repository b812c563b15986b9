"""Conditions, analyses and their versions, the risk engine, the review and the reports."""
