"""The CARB workflow: checks, comments, votes and decisions."""
