"""Meetings of the board: the agenda, what happened under each item, and the minutes."""
