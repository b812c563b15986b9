"""Conditions, analyses and their versions, the risk engine, the review and the reports."""

from taram_site import aliases

aliases.install(__name__)
