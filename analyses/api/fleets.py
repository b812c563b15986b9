"""Fleets and their snapshots."""

from ninja import Router

router = Router(tags=["fleets"])
