"""Fault trees in the forms that people write them, and the limits on working them out."""
