"""Double clicks and stale tabs, with each form posted as a browser would post it."""

import json
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from html.parser import HTMLParser

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.utils import timezone

from analyses.models import Analysis
from analyses.monitoring import services as monitoring
from analyses.monitoring.baselines import baseline_of
from analyses.review import workflow
from fleets.record import submissions, uploads
from guidelines.services import load_published
from taram_site.audit.log import head
from tests.support import review
from tests.support.analyses import analysis_of, resave
from tests.support.files import case
from tests.support.fleets import LIST, condition_of, fleet_of, request_to, submission_of


class Forms(HTMLParser):
    """The values of each form's inputs and text areas."""

    def __init__(self, page):
        super().__init__()
        self.found, self.area = [], None
        self.feed(page.partition("<main")[2])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self.found.append({})
        elif tag == "textarea":
            self.area = attrs["name"]
        elif (
            tag == "input"
            and "name" in attrs
            and attrs.get("type") not in ("checkbox", "radio", "file")
        ):
            self.found[-1][attrs["name"]] = attrs.get("value") or ""

    def handle_data(self, text):
        if self.area:
            self.found[-1][self.area], self.area = text.strip(), None


def drawn(response, act=None):
    return [form for form in Forms(response.text).found if form.get("act") == act][-1]


TODAY = str(timezone.localdate())
# Who, where, what is typed, and the table that gains a row.
CREATING = [
    (
        "ase",
        "/analyses/{analysis}/versions/1/copy/",
        {"condition": "{condition}"},
        "analyses.Analysis",
    ),
    ("ase", "/conditions/{condition}/analyse/", {"method": "wear_out"}, "analyses.Analysis"),
    ("ase", "/analyses/import/", {"file": ""}, "analyses.Analysis"),
    (
        "ase",
        "/conditions/new/",
        {"description": "Cracks", "source": "sdr", "outcomes.0.name": "Fire"},
        "analyses.Condition",
    ),
    (
        "ase",
        "/guidelines/injury-ratios/new/",
        {"outcome": "Fire", "fir": "0.1", "citation": "A"},
        "guidelines.InjuryRatio",
    ),
    (
        "admin_account",
        "/guidelines/publish/",
        {"name": "New", "effective": TODAY},
        "guidelines.GuidelineSet",
    ),
    ("admin_account", "/accounts/people/new/", {"username": "new", "role": "ase"}, "accounts.User"),
    ("admin_account", "/accounts/organizations/new/", {"name": "New"}, "accounts.Organization"),
    (
        "ase",
        "/fleets/new/summary/",
        {
            "name": "New",
            "as_of": TODAY,
            "airplanes_now": "9",
            "average_airplanes": "5",
            "life_days": "900",
        },
        "fleets.Snapshot",
    ),
    (
        "ase",
        "/fleets/requests/new/",
        {
            "condition": "{condition}",
            "organization": "{dah}",
            "due": "2099-01-01",
            "message": "Send",
        },
        "fleets.DataRequest",
    ),
]


@pytest.mark.parametrize(
    ("who", "url", "typed", "label"), CREATING, ids=[row[1] for row in CREATING]
)
def test_a_double_click_makes_one_row(request, client_for, ase, dah, who, url, typed, label):
    analysis, rows = analysis_of(ase), apps.get_model(label).objects
    ids = {"analysis": analysis.pk, "condition": analysis.condition_id, "dah": dah.organization_id}
    client, url, before = client_for(request.getfixturevalue(who)), url.format(**ids), rows.count()
    form = drawn(client.get(url)) | {name: text.format(**ids) for name, text in typed.items()}

    def click():
        file = SimpleUploadedFile("a.json", json.dumps(case("handbook-c2")).encode())
        return client.post(url, form | ({"file": file} if "file" in form else {}))

    first, second = click(), click()
    assert (first.status_code, second.status_code, rows.count()) == (302, 302, before + 1)
    assert first.url == second.url


def test_clicks_that_arrive_together_make_one_copy_and_a_new_form_makes_another(
    transactional_db, ase, client_for
):
    load_published()
    analysis, clients = analysis_of(ase), [client_for(ase) for _ in range(4)]
    url, chosen = f"/analyses/{analysis.pk}/versions/1/copy/", {"condition": analysis.condition_id}
    form = drawn(clients[0].get(url)) | chosen

    def click(client):
        try:
            return client.post(url, form).url
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert (len(set(pool.map(click, clients))), Analysis.objects.count()) == (1, 2)
    clients[0].post(url, drawn(clients[0].get(url)) | chosen)
    assert Analysis.objects.count() == 3


def refused_once(client, url, typed, meanwhile, act=None):
    """A stale post changes nothing, and goes through once it is sent from the page it leads to."""
    form = drawn(client.get(url), act) | typed
    meanwhile()
    before, refusal = head(), client.post(url, form)
    assert (refusal.status_code, head()) == (409, before)
    assert "since you opened" in refusal.text
    assert client.post(url, drawn(refusal, act) | typed).status_code == 302
    assert head() != before


def withdrawn_again(analysis):
    review.withdrawn(review.reopened(analysis))


def new_checker(analysis):
    workflow.change_checker(
        actor=analysis.owner, round=review.round_of(analysis), checker=review.person("ase4")
    )


@pytest.mark.parametrize(
    ("act", "who", "prepare", "meanwhile"),
    [
        ("withdraw", "ase", review.fresh, lambda a: resave(a.owner, a, title="Newer")),
        ("withdraw", "ase", review.fresh, review.submitted),
        ("submit", "ase", review.fresh, review.returned),
        ("reopen", "ase", review.withdrawn, withdrawn_again),
        (
            "reassign",
            "ase",
            review.fresh,
            lambda a: workflow.reassign(actor=a.owner, analysis=a, owner=review.person("ase4")),
        ),
        ("change_checker", "ase", review.checking, new_checker),
        (
            "decide",
            "chair",
            review.voted,
            lambda a: review.cast(review.person("carb1"), a, "dissent", "No"),
        ),
    ],
)
def test_a_stale_review_page_is_refused(ase, client_for, act, who, prepare, meanwhile):
    analysis, third = prepare(analysis_of(ase)), review.person("ase3").pk
    typed = {"reason": "Why", "owner": third, "checker": third}
    typed |= {"action": "nprm", "rationale": "Why", "control_concurrence": "on"}
    url = f"/analyses/{analysis.pk}/review/"
    refused_once(client_for(review.person(who)), url, typed, lambda: meanwhile(analysis), act)


def test_stale_edits_are_refused(ase, dah, admin_account, client_for):
    for who, url, typed in (
        (ase, f"/fleets/{fleet_of(ase).pk}/edit/", {}),
        (admin_account, f"/accounts/organizations/{dah.organization_id}/", {}),
        (admin_account, "/guidelines/publish/", {"effective": TODAY}),
    ):
        client = client_for(who)

        def other_tab(client=client, url=url, typed=typed):
            form = drawn(client.get(url)) | typed | {"name": "Theirs"}
            assert client.post(url, form).status_code == 302

        refused_once(client, url, typed | {"name": "Mine"}, other_tab)


def test_stale_monitoring_forms_are_refused(ase, client_for):
    analysis = review.approved(analysis_of(ase), decided_on=timezone.localdate() - timedelta(9))
    client, url = client_for(ase), f"/analyses/{analysis.pk}/monitoring/"
    terms = {"subject": "Fix", "fleet": 9, "interval_days": 30}
    baseline = baseline_of(analysis.latest.decision.pk)

    def arranged():
        monitoring.arrange(actor=ase, baseline=baseline, organization=None, **terms)

    refused_once(client, url + "arrange/", terms | {"fleet": 8}, arranged)
    refused_once(
        client,
        url + "follow-on/",
        {"reason": "Late"},
        lambda: resave(ase, review.reopened(analysis)),
    )


def test_a_request_is_neither_answered_nor_cancelled_from_a_stale_page(ase, dah, client_for):
    asked = request_to(dah, ase, condition_of(ase), fleet_of(ase, dah.organization))
    url, count = asked.get_absolute_url(), {"events": 1, "exposure": 9, "unit": "hours"}
    cancelling = drawn(client_for(ase).get(url))

    def answered_and_returned():
        sent = submission_of(dah, request=asked, **count)
        submissions.send_back(actor=ase, submission=sent, reasons="Too few")

    client, typed = client_for(dah), count | {"confidence": "high", "statement": "Counted"}
    form = drawn(client.get(url + "answer/")) | typed
    uploads.stage(
        actor=dah,
        request=asked,
        fleet=asked.fleet,
        name="a.csv",
        content=LIST.encode(),
        kind="list",
    )
    assert client.post(url + "answer/", form).status_code == 409
    uploads.discard(uploads.pending(dah, asked, None).get())
    refused_once(client, url + "answer/", typed, answered_and_returned)
    submissions.send_back(actor=ase, submission=asked.submissions.first(), reasons="Again")
    assert "since you opened" in client_for(ase).post(url + "cancel/", cancelling, follow=True).text
    assert review.fresh(asked).state == "returned"
