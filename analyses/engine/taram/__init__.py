"""The TARAM Handbook (draft): constant-failure-rate and wear-out risk."""
