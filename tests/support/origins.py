"""Ways to fill a version, for an office `o` with `ase`, `dah`, `condition` and `client`."""

import json

from django.core.files.uploadedfile import SimpleUploadedFile

from analyses.models import Analysis
from analyses.record.first_version import copy_analysis, start_analysis
from analyses.record.provenance import Origin
from analyses.record.versions import create_analysis, save_version
from fleets.record import corrections, snapshots, submissions
from tests.support.analyses import justified
from tests.support.files import case
from tests.support.fleets import DAY, request_to, submission_of

FIGURES = {"summary": {"airplanes_now": 91, "average_airplanes": 57, "life_days": 913}}


def start(o, *fleets, method="constant_rate", condition=None, **more):
    chosen = [fleet.snapshots.get() for fleet in fleets]
    condition = condition or o.condition
    return start_analysis(
        actor=o.ase, condition=condition, method=method, title="Ours", snapshots=chosen, **more
    )


def edited(o, version, **changes):
    return save_version(
        actor=o.ase,
        analysis=version.analysis,
        document=version.document | changes,
        base=version.number,
        incomplete=True,
        origin=Origin(),
    )


def copied(o, version):
    return copy_analysis(actor=o.ase, original=version, condition=o.condition, title="Copy")


def downloaded(client, version):
    return json.loads(client.get(version.get_absolute_url() + "file/").content)


def imported(client, document, **fields):
    file = SimpleUploadedFile("mine.json", json.dumps(document).encode())
    response = client.post("/analyses/import/", {"file": file, **fields})
    assert response.status_code == 302, response.context["form"].errors
    return Analysis.objects.latest("pk").latest


def accepted(o, dah=None, events=3):
    dah = dah or o.dah
    asked = request_to(dah, o.ase, o.condition)
    sent = submission_of(dah, request=asked, events=events, exposure=7.7e6, unit="hours")
    submissions.accept(actor=o.ase, submission=sent)
    return sent


def summary_fleet(o, organization):
    fleet = snapshots.create_fleet(actor=o.ase, name="Freighters", organization=organization)
    corrections.set_summary(actor=o.ase, fleet=fleet, as_of=DAY, figures=FIGURES)
    return fleet


def draft(o, name="handbook-c1"):
    return create_analysis(actor=o.dah, document=justified(case(name)), condition=o.condition)
