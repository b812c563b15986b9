"""How sure the risk values are, and how far each input is from changing a verdict.

These studies stand beside the best estimate and never change it.
"""
