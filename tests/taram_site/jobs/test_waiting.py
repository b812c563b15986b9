"""Who waits to the end, and how many may."""

import pytest

from taram_site.jobs import errands, waiting
from taram_site.jobs.models import Job
from tests.support.errand import errand


@pytest.mark.parametrize(
    ("path", "headers", "is_browser"),
    [
        ("/pdf/", {}, False),
        ("/pdf/", {"Accept": "text/html, image/gif, */*"}, False),  # Java's default
        ("/pdf/", {"Sec-Fetch-Dest": "document"}, True),
        ("/pdf/", {"Upgrade-Insecure-Requests": "1"}, True),  # A browser, over plain HTTP
        ("/pdf/", {"Sec-Fetch-Dest": "empty", "Upgrade-Insecure-Requests": "1"}, False),
        ("/api/v1/pdf", {"Sec-Fetch-Dest": "document"}, False),
    ],
)
def test_only_a_page_in_a_browser_is_shown_progress(rf, path, headers, is_browser):
    assert waiting.is_browser(rf.get(path, headers=headers)) == is_browser


def test_one_persons_waiting_requests_leave_room_for_others(rf, ase, ase2, monkeypatch):
    def meanwhile(job, seconds):
        if job.key == "first":
            with pytest.raises(errands.Failed) as refusal:
                waiting.result_of(rf.get("/"), errand(ase, "second"))
            assert refusal.value.status == 429
            waiting.result_of(rf.get("/"), errand(ase2, "another's"))

    monkeypatch.setattr(waiting, "MOST_OWN", 1)
    monkeypatch.setattr(waiting, "_wait", meanwhile)
    for key in ("first", "afterwards"):
        waiting.result_of(rf.get("/"), errand(ase, key))
    assert [job.key for job in Job.objects.order_by("pk")] == ["first", "another's", "afterwards"]
