"""Fleets, requests and submissions for tests, made through the real services."""

import datetime

from analyses.conditions import record_condition
from fleets import files, intake, snapshots, submissions
from fleets.importing import Options

DAY = datetime.date(2025, 1, 1)
LIST = """serial,delivered,hours,cycles
001,2000-01-15,60000,30000
002,2005-06-01,40000,20000
A03,2010-09-30,20000,10000
"""


def condition_of(user, description="Spar cracks"):
    return record_condition(
        actor=user, description=description, source="dah", airplane_models="", outcomes=[]
    )


def table(text=LIST, kind="list", as_of=DAY, unit="cycles", **more):
    """A file that has been read, ready to import or send."""
    options = Options(as_of=as_of, age_unit=unit)
    return files.data_file(
        kind=kind, name=f"{kind}.csv", content=text.encode(), options=options, **more
    )


def fleet_of(ase, organization=None, text=LIST, condition=None, name="Freighters"):
    """A fleet with one snapshot, and with findings if the text has some."""
    fleet = snapshots.create_fleet(actor=ase, name=name, organization=organization)
    condition_id = condition and condition.pk
    intake.import_files(actor=ase, fleet=fleet, files=[table(text)], condition_id=condition_id)
    return fleet


def request_to(dah, ase, condition=None, fleet=None):
    return submissions.request_data(
        actor=ase,
        condition_id=(condition or condition_of(ase)).pk,
        organization=dah.organization,
        due=datetime.date(2099, 1, 1),
        message="Please send the fleet and its findings.",
        fleet=fleet,
    )


def submission_of(dah, **answer):
    stated = {"confidence": "high", "statement": "From operators' reports."}
    return submissions.send(actor=dah, **stated | answer)
