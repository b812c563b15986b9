"""A version's Monte Carlo studies, and its other life-data fits."""
