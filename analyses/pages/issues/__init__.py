"""Triage, ownership, closing and attachments, from a condition's page."""
