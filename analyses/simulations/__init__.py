"""CAAM simulations that are too long for a request, their months, and cumulative risk."""
