"""The TARAM risk values for many trials at once.

This package repeats the arithmetic of `engine.taram`, which stays the authority, on an analysis
whose numbers may be arrays. Trials run along the last axis and airplanes along the first, so
whatever no varied input bears on is worked out only once. `uncertainty.check` compares the two on
every use.
"""
