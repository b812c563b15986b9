"""Reports by serial, through the pages and the API."""

import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from analyses.monitoring import serials, services
from analyses.monitoring.models import Baseline, Report
from analyses.monitoring.standing import Standing
from fleets.importing.reading import UnreadableFile
from tests.analyses.monitoring.test_monitoring import ask, day, decided, send, url
from tests.support.api import api_for
from tests.support.review import on_day
from tests.support.taram_files import airplane, listed, program, wear_out

ROWS = [airplane(f"A{n}", 5_000 + 400 * n) for n in range(100)]
ROWS += [airplane(f"X{n}", 40_000, finding="cracked") for n in range(3)]
LIFE = {"unit": "cycles", "beta": 4, "growth_from_detectable": 8_000}
DOCUMENT = wear_out(listed(*ROWS), life=LIFE, control_program=program())


@pytest.fixture(autouse=True)
def today():
    with on_day(day(320)):
        yield


@pytest.fixture(scope="module", autouse=True)
def baseline(module_db):
    ase, dah = module_db
    with on_day(day(320)):
        return ask(ase, decided(ase, DOCUMENT), dah)


@pytest.fixture
def post(baseline, dah, client_for):
    client = client_for(dah)
    return lambda **changes: send(client, baseline, **{"done": "", "cracks": 0} | changes)


def errors(response):
    return {field: " ".join(said) for field, said in response.context["form"].errors.items()}


def upload(data):
    return SimpleUploadedFile("done.csv", data)


def test_pasted_serials_are_counted_kept_and_offered_again(post, ase, dah, client_for):
    assert post(serials="Serial\r\nA99\n a98, A97;\n").status_code == 302
    report = Report.objects.get()
    assert (report.done, report.serials) == (3, ["A99", "a98", "A97"])
    assert "A99\na98\nA97" in client_for(dah).get(url("report", report.baseline)).text
    assert "All are known by serial" in client_for(ase).get(url("monitoring", report.baseline)).text
    call_command("verify")


def test_bad_lists_are_refused_by_name_and_come_back(post):
    post(serials="A1, A2", as_of=day(200))
    for changes, field, words in [
        ({"serials": "A1, A2, B7, a1"}, "serials", "more than once: a1. Not in the approved"),
        ({"serials": "A1, A2, B7"}, "serials", "list: B7. Check the spelling"),
        ({"serials": "A2, A3, A4"}, "serials", "Leaves out A1, reported as done before"),
        ({"serials": "A3", "as_of": day(150)}, "serials", "A later report leaves out A3"),
        ({"serials": "A1, A2, A3", "done": 2}, "done", "The serials are 3 airplanes"),
        ({}, "done", "Give the total, or list the serials"),
        ({"file": upload(b"%PDF-1.7")}, "file", "This is a PDF"),
        ({"file": upload(b"MSN,State\nA1,done\nA2,open")}, "done", "each one above is done"),
    ]:
        response = post(**changes)
        assert list(errors(response)) == [field] and words in errors(response)[field]
    assert "A1\nA2" in response.text and Report.objects.count() == 1
    assert post(file=upload(b"A1\nA2\nA3"), done=5).status_code == 302
    assert Standing(Baseline.objects.get()).status.named == 3


def test_the_api_takes_serials(baseline, dah):
    pk = baseline.decision.version.analysis_id
    sent = {"as_of": str(day(300)), "retired": 0, "cracks": 0, "events": 0, "events_after": 0}
    wrong, right = (
        api_for(dah).post(
            f"/api/v1/analyses/{pk}/reports", sent | {"serials": each}, "application/json"
        )
        for each in (["A1", "B7"], ["A1", "A2"])
    )
    assert wrong.status_code == 422 and "B7" in wrong.text
    assert (right.json()["done"], right.json()["serials"]) == (2, ["A1", "A2"])


def test_a_forecast_with_no_list_takes_no_serials(ase, dah):
    baseline = ask(ase, decided(ase), dah)
    with pytest.raises(Exception, match="lists no serials"):
        services.report(actor=dah, baseline=baseline, as_of=day(300), serials=["A1"])


def workbook(*rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def test_files_as_people_save_them():
    assert serials.in_file("A1\r\nA 2\r\n".encode("utf-16")) == (["A1", "A 2"], False)
    assert serials.in_file(b"Done so far\n\nTail;MSN\nN1;007\n") == (["007"], True)
    assert serials.in_file(workbook(["S/N"], [101], [102])) == (["101", "102"], False)
    for data in (b"A1,done\nA2,open", b"Serial\n", b" \n"):
        with pytest.raises(UnreadableFile):
            serials.in_file(data)
