"""Seeded fleet lists whose truth is known, laid out and worded at random.

`sheets` draws one, `saving` writes it as a file, and `judging` imports it as a person would.
"""
