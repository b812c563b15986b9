"""The forms of fleets, uploads and data requests."""
