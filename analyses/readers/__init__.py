"""Readers of the files that commands, pages and the API all take. No Django."""
