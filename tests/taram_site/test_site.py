import logging
import re
import subprocess
import sys
from importlib.metadata import metadata

import pytest
from django.core.management import call_command
from django.test import Client

from taram_site import logs
from tests.support.files import ROOT
from tests.support.installation import Installation


@pytest.fixture
def log(caplog):
    caplog.handler.setFormatter(logs.Formatter())
    return caplog


def test_each_role_has_a_start_page(client, ase, admin_account, client_for):
    assert client.get("/").url == "/accounts/login/?next=/"
    assert client_for(ase).get("/").url == "/inbox/"
    assert client_for(admin_account).get("/").url == "/accounts/people/"


def test_an_ended_session_sends_htmx_to_the_sign_in_page(client, db):
    headers = {"HX-Request": "true", "HX-Current-URL": "http://testserver/docket/"}
    response = client.get("/jobs/1/progress/", headers=headers)
    assert (response.status_code, response["HX-Redirect"]) == (
        401,
        "/accounts/login/?next=/docket/",
    )


def test_pages_may_load_nothing_from_elsewhere(client, db):
    policy = client.get("/accounts/login/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert not re.search(r"unsafe|\*|http", policy)


def test_error_pages(client, ase, client_for):
    assert "no such page" in client_for(ase).get("/nowhere/").text
    assert "role of Administrator" in client_for(ase).get("/accounts/people/").text
    assert "out of date" in Client(enforce_csrf_checks=True).post("/accounts/login/").text
    assert "could not be read" in client.get("/accounts/login/", headers={"Host": "other"}).text
    assert client.get("/accounts/login/?next=%00").status_code == 400
    assert client.post("/accounts/login/", CONTENT_LENGTH=str(2**30)).status_code == 413


def test_a_crash_is_logged_by_request_id_without_its_data(ase, client_for, log, monkeypatch):
    serial = "MSN-4711"

    def crash(*arguments):
        try:
            float(serial)
        except ValueError as error:
            raise KeyError(serial) from error

    monkeypatch.setattr("taram_site.accounts.views.profile.render", crash)
    client = client_for(ase)
    client.raise_request_exception = False
    response = client.get("/accounts/profile/", {"q": serial})
    request_id = response["X-Request-ID"]
    assert (response.status_code, request_id in response.text) == (500, True)
    assert f"[{request_id}] django.request" in log.text
    assert f"[{request_id}] taram_site.request: GET /accounts/profile/ 500" in log.text
    assert "KeyError at:" in log.text and "Caused by ValueError" in log.text
    assert serial not in log.text


def test_logs_keep_no_link_argument_or_exception_text(client, db, log):
    client.get("/accounts/password/set/MQ/secret/")
    logging.getLogger("procrastinate.worker").error("Job call(body='secret') ended")
    logging.getLogger("django").error(ValueError("secret"))
    logging.getLogger("fleets").error("Could not read: %s", ValueError("secret"))
    assert len(log.records) == 4
    assert "secret" not in log.text


def test_models_and_migrations_agree(db):
    call_command("makemigrations", "--check", "--dry-run")


def test_deployment_check_is_clean(tmp_path):
    site = Installation(tmp_path, TARAM_BASE_URL="https://taram.example.org")
    assert "no issues" in site.output("check", "--deploy")
    assert not (tmp_path / "postgres").exists()


@pytest.mark.parametrize(
    ("words", "environment", "message"),
    [
        (["nonsense"], {}, "no command 'nonsense'"),
        (["fit", "absent.csv"], {}, "absent.csv"),
        (["verify"], {"TARAM_QUORUM": "0"}, "TARAM_QUORUM"),
        (["verify"], {"TARAM_BASE_URL": "taram.example.org"}, "TARAM_BASE_URL"),
        (["verify"], {"DATABASE_URL": "mysql://user:secret@host"}, "DATABASE_URL"),
        (["verify"], {"DATABASE_URL": "host=/no-server password=secret"}, "cannot reach"),
    ],
)
def test_bad_input_exits_2_with_no_traceback(tmp_path, words, environment, message):
    done = Installation(tmp_path, **environment).run(*words)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr and "secret" not in done.stderr
    assert not (tmp_path / "postgres").exists()


def test_no_warning_or_library_message_puts_text_in_the_log(tmp_path):
    """In a process of its own, since pytest takes over Python's warnings."""
    code = """
import django, logging, warnings
django.setup()
from analyses.reports.charts.canvas import canvas, data_uri
with canvas() as figure:
    figure.suptitle("\\u7ffc")
    data_uri(figure)
warnings.warn("secret")
logging.getLogger("fontTools.subset").warning("%s", "secret")
"""
    environment = Installation(tmp_path).environment | {
        "DJANGO_SETTINGS_MODULE": "taram_site.settings"
    }
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    warning, message = (line.split("] ")[1] for line in done.stderr.splitlines())
    assert re.fullmatch(r"py.warnings: <string>:\d+: UserWarning", warning)
    assert message == "fontTools.subset: <module>"


def test_every_stated_range_of_python_is_the_one_that_django_supports():
    classifiers = "\n".join(metadata("django").get_all("Classifier"))
    last = max(map(int, re.findall(r"Python :: 3\.(\d+)", classifiers)))
    assert f'requires-python = ">=3.11,<3.{last + 1}"' in (ROOT / "pyproject.toml").read_text()
    assert f"< (3, {last + 1})" in (ROOT / "Makefile").read_text()
    assert f"Python 3.11 to 3.{last}" in (ROOT / "README.md").read_text(encoding="utf-8")
