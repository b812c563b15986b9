"""The progress of a version's simulation, on any page that shows the version."""

from typing import Any

from django import template

from analyses.models import Version
from analyses.simulations.status import status_of
from taram_site.accounts.models import User

register = template.Library()


@register.inclusion_tag("simulations/status.html")
def simulation_status(user: User, version: Version) -> dict[str, Any]:
    return status_of(user, version)
