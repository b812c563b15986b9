"""Fleets, their snapshots and findings, file import and DAH data submissions."""
