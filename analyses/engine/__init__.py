"""The shared risk engine: NumPy and SciPy, no Django, no clock, no I/O."""
