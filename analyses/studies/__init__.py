"""Life data without an analysis, an analysis's normalized ages, and its Monte Carlo studies."""
