"""Fleets, requests and submissions for tests, made through the real services."""

import datetime
import io

import openpyxl
from django.core.files.uploadedfile import SimpleUploadedFile

from analyses.record.conditions import record_condition
from fleets.importing import Options
from fleets.record import files, intake, snapshots, submissions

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


def form_data(response, **changes):
    """What a browser would post for the page's form, with some fields changed."""
    values = {field.name: field.value() for field in response.context["form"]} | changes
    return {
        name: value for name, value in values.items() if value is not None and value is not False
    }


def upload(client, url, text, name="list.csv", **more):
    """Upload a file and return its preview."""
    file = SimpleUploadedFile(name, text if isinstance(text, bytes) else text.encode())
    fields = {"name": more.pop("fleet_name")} if "fleet_name" in more else {}
    data = form_data(client.get(url), file=file, **{"as_of": DAY} | fields | more)
    return client.post(url, data, follow=True)


def post_again(client, page, **changes):
    """Post the form of a page that `client` was given, and follow the redirect."""
    return client.post(page.wsgi_request.get_full_path(), form_data(page, **changes), follow=True)


def workbook_of(**sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()
