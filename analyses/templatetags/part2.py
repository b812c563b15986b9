from typing import Any

from django import template

from analyses.record import fleet_reuse
from analyses.reports.summary import part2_rows
from fleets.models import Fleet
from taram_site.accounts.models import User

register = template.Library()


@register.inclusion_tag("analyses/fleet_basis.html")
def fleet_basis(user: User, fleet: Fleet) -> dict[str, Any]:
    """What the fleet's next analysis would reuse."""
    bases = (fleet_reuse.basis_of(user, [fleet], caam=caam) for caam in (False, True))
    return {
        "bases": [
            (basis.version, [row for row in part2_rows(basis.version) if row["row"].of_fleet])
            for basis in bases
            if basis
        ]
    }
