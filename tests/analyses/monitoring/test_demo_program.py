from django.core.management import call_command

from analyses import demo
from analyses.monitoring.standing import ABOVE_GUIDELINE, FINDINGS
from analyses.worklists import docket


def test_the_demo_shows_both_flags_and_verifies(ase, ase2, dah, carb1, carb2, carb3, chair):
    demo.load()
    (row,) = docket.rows(docket.matching(flagged=True))
    assert (row.state, row.flags) == ("approved", [FINDINGS, ABOVE_GUIDELINE])
    call_command("verify")
