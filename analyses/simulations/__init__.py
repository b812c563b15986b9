"""CAAM simulations that are too long for a request, and the pages that only CAAM has."""
