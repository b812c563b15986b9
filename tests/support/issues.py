from analyses.record.conditions import record_condition
from analyses.record.versions import create_analysis
from analyses.worklists import issues
from tests.support.analyses import justified
from tests.support.files import case


def report(user, title="Flap track cracks", description="Cracks in the flap track.", **more):
    return record_condition(actor=user, title=title, description=description, outcomes=[], **more)


def analysed(user, condition, **changes):
    """A draft of example C.1 under the condition, and with its title."""
    document = justified(case("handbook-c1") | {"title": condition.heading} | changes)
    return create_analysis(actor=user, document=document, condition=condition).analysis


def issue(condition):
    return issues.one(condition.pk)
