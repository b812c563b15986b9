"""The pages of fleets, uploads and data requests."""
