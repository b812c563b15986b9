"""The inbox, the docket, and the review, history and comparison of an analysis."""
