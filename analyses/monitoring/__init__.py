"""Reports from the field after a decision, set against the approved forecast."""
