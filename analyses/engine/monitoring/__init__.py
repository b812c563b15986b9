"""Experience after a decision, against the approved forecast (AC 39-8A 9.2.9 to 9.2.12)."""
