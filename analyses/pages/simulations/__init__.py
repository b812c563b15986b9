"""The pages that only CAAM has."""
