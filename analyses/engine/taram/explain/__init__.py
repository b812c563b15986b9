"""Puts the risk values into words and working. Nothing here decides a number of record."""
