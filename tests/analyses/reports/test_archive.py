import hashlib
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction

from analyses.reports import archive
from analyses.reports.models import ApprovedPdf
from analyses.reports.pdf import pdf_for
from analyses.review.models import Decision
from taram_site.audit.models import AuditEvent
from taram_site.jobs.tasks import NotYet
from tests.support.analyses import analysis_of, resave
from tests.support.database import unsealed
from tests.support.printed import Printed
from tests.support.review import approved, reopened


@pytest.fixture
def prints(monkeypatch):
    """Printing that is quick, and gives other bytes each time."""
    numbers = count(1)
    monkeypatch.setattr(archive, "worksheet_pdf", lambda *_: b"print %d" % next(numbers))


def test_the_job_stores_a_pdf_a_3_with_the_votes(ase, run_jobs):
    version = approved(analysis_of(ase), choices=("concur", "concur", "dissent")).latest
    run_jobs()
    stored = ApprovedPdf.objects.get()
    assert hashlib.sha256(stored.content).hexdigest() == stored.sha256
    assert pdf_for(ase, version) == bytes(stored.content)
    pdf = Printed(stored.content)
    assert all("APPROVED 20" in page and "DRAFT" not in page for page in pdf.pages)
    assert "Decision: NPRM" in pdf.pages[0]
    assert "carb3 (CARB member) Dissent The rate is understated." in pdf.text
    assert pdf.attached == version.document

    root = pdf.reader.root_object
    xmp = pdf.reader.xmp_metadata
    assert (xmp.pdfaid_part, xmp.pdfaid_conformance) == ("3", "A")
    assert xmp.dc_title["x-default"] == pdf.reader.metadata.title
    assert "/ID" in pdf.reader.trailer and not pdf.reader.is_encrypted
    assert root["/OutputIntents"][0]["/DestOutputProfile"].get_data()[36:40] == b"acsp"
    assert root["/AF"][0]["/AFRelationship"] == "/Source"
    assert root["/AF"][0]["/EF"]["/F"]["/Subtype"] == "/application/json"
    for page in pdf.reader.pages:
        for font in page["/Resources"]["/Font"].values():
            assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]


def test_the_first_reader_makes_it_and_nothing_later_changes_it(ase, chair, prints, run_jobs):
    analysis = approved(analysis_of(ase))
    version = analysis.latest
    assert pdf_for(chair, version) == b"print 1"
    run_jobs()
    resave(ase, reopened(analysis), title="Second thoughts")
    assert pdf_for(ase, version) == b"print 1"
    with pytest.raises(IntegrityError), transaction.atomic():
        ApprovedPdf.objects.update(content=b"other")


def test_a_failed_print_keeps_the_decision_and_is_tried_again(ase, prints, run_jobs, monkeypatch):
    approved(analysis_of(ase))
    with monkeypatch.context() as patch, pytest.raises(NotYet):
        patch.setattr(archive, "worksheet_pdf", lambda *_: 1 / 0)
        run_jobs()
    assert Decision.objects.count() == 1 and not ApprovedPdf.objects.exists()
    run_jobs()
    assert bytes(ApprovedPdf.objects.get().content) == b"print 1"


def test_altered_bytes_are_not_served(ase, prints, capsys):
    version = approved(analysis_of(ase)).latest
    pdf_for(ase, version)
    call_command("verify")
    with unsealed(ApprovedPdf._meta.db_table):
        ApprovedPdf.objects.update(content=b"other")
    with pytest.raises(archive.Altered):
        pdf_for(ase, version)
    with pytest.raises((SystemExit, CommandError)):
        call_command("verify")
    assert re.search("approved ?pdf", "".join(capsys.readouterr()).lower())


@pytest.mark.django_db(transaction=True)
def test_racing_makers_store_one(ase, monkeypatch):
    decision = approved(analysis_of(ase)).latest.decision
    together = threading.Barrier(3)
    monkeypatch.setattr(archive, "worksheet_pdf", lambda *_: b"print %d" % together.wait(30))

    def make(_):
        try:
            return archive.approved_pdf(decision.pk)
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as pool:
        served = set(pool.map(make, range(3)))
    assert served == {bytes(ApprovedPdf.objects.get().content)}
    assert AuditEvent.objects.filter(action="pdf.stored").count() == 1
