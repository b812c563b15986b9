"""Fault trees, quantified exactly with a binary decision diagram."""
