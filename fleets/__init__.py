"""Fleets, their snapshots and findings, file import and DAH data submissions."""

from taram_site import aliases

aliases.install(__name__)
