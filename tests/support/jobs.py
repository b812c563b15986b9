import pytest
from django.db import connection
from procrastinate.contrib.django.models import ProcrastinateJob

from taram_site.jobs import errands, waiting
from taram_site.jobs.models import Job
from taram_site.jobs.tasks import call


@pytest.fixture
def run_jobs(db):
    """Run queued tasks here and now, in place of a worker, and return how many ran.

    A task that raises stays queued, and its error reaches the test.
    """

    def run(limit=None):
        ran = 0
        waiting = ProcrastinateJob.objects.filter(status="todo").order_by("-priority", "id")
        while ran != limit and (task := waiting.first()):
            call(**task.args)
            with connection.cursor() as cursor:
                cursor.execute("DELETE FROM procrastinate_jobs WHERE id = %s", [task.id])
            ran += 1
        return ran

    return run


@pytest.fixture
def later(monkeypatch):
    """Errands wait until this is called, and a browser does not wait for them."""
    perform = errands.perform
    monkeypatch.setattr(errands, "perform", lambda job: None)
    monkeypatch.setattr(waiting, "see_to", lambda job: None)
    monkeypatch.setattr("taram_site.jobs.views.see_to", lambda job: None)
    monkeypatch.setattr(waiting, "BRIEFLY", 0)
    return lambda: [perform(job) for job in Job.errands.filter(state__in=Job.OPEN)]


@pytest.fixture
def mail_server(settings, mailoutbox):
    """Act as if a mail server were configured. Messages arrive in this list after `run_jobs()`."""
    settings.EMAIL_HOST = "localhost"
    return mailoutbox
