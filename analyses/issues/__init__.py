"""Handling a condition as a safety issue: triage, attachments, closing and handing over."""
