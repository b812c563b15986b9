"""Every form stores hostile text as it was typed, and every page and file shows it as text."""

import re
from contextlib import contextmanager
from urllib.parse import urljoin

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.utils import timezone

from analyses.record import dotted_paths
from tests.analyses.trees.test_readers import TABLE
from tests.support.access_table import READS, VISITORS
from tests.support.fleets import LIST
from tests.support.hostile import UNUSABLE, faults_in
from tests.support.reading import Page, everything_in, is_html
from tests.support.visitor import Visitor
from tests.support.world import HEADER_BREAK, HOSTILE

SHORT = 20  # controls
# The accounts that between them are offered every form.
TYPISTS = {"ase": "ase", "ase2": "ase", "chair": "board", "dah": "owner", "admin": "admin"}
# Controls that take no prose, with a value that they do take.
NOT_PROSE = {
    "username": "someone", "email": "someone@example.org", "fir": "0.5", "undiscovered": "2",
    "airplanes_now": "9", "average_airplanes": "5", "life_days": "900", "done": "2", "cracks": "0",
    "retired": "0", "events": "0", "events_after": "0", "exposure": "1E6", "unit": "cycles",
    "delivered": "2001-01-01", "hours": "41000", "cycles": "21000", "due": "2099-01-01",
    "role": "ase", "source": "dah", "control_concurrence": "on",
    "compliance_days": "5",
}  # fmt: skip
PROSE = re.compile(
    r"(^|[._])(name|title|description|models|reference|reasons?|note|message|statement|text|subject"
    r"|findings|rationale|citation|outcome|condition|source|assumptions|recommendation"
    r"|installation|serial|tail|model)$"
)


def test_stored_text_comes_back_as_text_from_every_page_and_file(world):
    faults, shown = [], {}
    for role in ("ase", "owner", "admin"):
        visitor = Visitor(world, VISITORS[role])
        for entry in READS:
            if entry.answers[role] == "ok" and (role == "ase" or "/pdf" not in entry.address):
                response = visitor.first_answer("GET", entry.url(world))
                faults += [f"{role} {entry.address}: {fault}" for fault in faults_in(response)]
                shown[role, entry.address] = everything_in(response)
    assert not faults, "\n".join(faults)
    everything = "\n".join(shown.values())
    unseen = {text for text in world.planted if "zqsecond" not in text and text not in everything}
    assert unseen == set()
    for (_, address), text in shown.items():
        if re.search(
            r"pdf|packet|brief|spreadsheet|docket\.csv|list\.csv|ages\.csv|/file/", address
        ):
            assert HOSTILE in text.replace('""', '"'), address


def forms_for(world, username):
    """Each different form on the pages of the table, and the address that it posts to."""
    visitor, found = Visitor(world, username), {}
    for entry in READS:
        if entry.answers[TYPISTS[username]] == "ok" and not re.search(
            "^/api|pdf|packet|brief|xlsx|spreadsheet", entry.address
        ):
            url = where_it_can_be_done(world, entry.url(world))
            response = visitor.first_answer("GET", url)
            for form in Page(response.text).forms if is_html(response) else ():
                if form.method == "POST" and form.typed:
                    key = (form.values.get("act"), *form.kinds)
                    if "into" in form.kinds:
                        form.values["into"] = str(world.rows["condition"].pk)
                    found.setdefault(key, (visitor, urljoin(url, form.action), form))
    return found


def where_it_can_be_done(world, address):
    """The table's own issue is open, has an owner, and has work that keeps it so."""
    if act := re.fullmatch(r"/conditions/\d+/(assign|merge|close|reopen)/", address):
        issue = world.rows["closed" if act[1] == "reopen" else "reported"]
        return f"/conditions/{issue.pk}/{act[1]}/"
    return address


@pytest.fixture(scope="module")
def forms(module_world, django_db_blocker):
    with django_db_blocker.unblock():
        found = {}
        for username in TYPISTS:
            found = forms_for(module_world, username) | found
    return list(found.values())


def prose_of(form):
    """Of a worksheet, the fields that are in use: its empty ones would add inputs."""
    names = [name for name in form.typed if PROSE.search(name)]
    return [
        name for name in names if form.values[name] or "." not in name or len(form.kinds) <= SHORT
    ]


def filled(form):
    """The form as someone would complete it, with hostile text wherever prose goes."""
    data = form.values | {name: "500" for name in form.values if name == "finding_age"}
    for name, kind in form.kinds.items():
        if data.get(name):
            continue
        if kind == "file":
            if "serials" not in form.kinds:  # Airplanes that are named must be in the decision.
                text = TABLE if name == "trees" else LIST
                data[name] = SimpleUploadedFile("<xss>=1+1.csv", text.encode())
        elif name in NOT_PROSE and (kind != "checkbox" or NOT_PROSE[name] == "on"):
            data[name] = NOT_PROSE[name]
        elif name in form.required and kind == "date":
            data[name] = timezone.localdate().isoformat()
        elif name in form.required and name in form.choices:
            data[name] = form.choices[name][0]
    for number, name in enumerate(prose_of(form)):
        broken = HEADER_BREAK if form.kinds[name] == "textarea" else ""
        data[name] = f"{HOSTILE} typed{number}.{broken}"
    return data


@contextmanager
def texts_stored():
    """Every text that is written to the database as a bound parameter, JSON's included."""
    texts = []

    def note(execute, sql, params, *rest):
        if str(sql).startswith(("INSERT", "UPDATE")):
            values = [getattr(value, "obj", value) for value in params or ()]
            texts.extend(
                value for _, value in dotted_paths.leaves(values) if isinstance(value, str)
            )
        return execute(sql, params, *rest)

    with connection.execute_wrapper(note):
        yield texts


def test_every_form_stores_hostile_text_as_typed(world, forms):
    faults = []
    assert len(forms) > 30
    for visitor, url, form in forms:
        data, place = filled(form), f"{url} {form.values.get('act', '')}"
        with texts_stored() as texts:
            response = visitor.ask("POST", url, data=data, follow=True)
        stored = "\n".join(texts)
        faults += [f"{place}: {fault}" for fault in faults_in(response)]
        typed = {name: data[name].splitlines()[0] for name in prose_of(form)}
        if lost := [name for name, text in typed.items() if text not in stored]:
            said = re.findall(
                r"(?:invalid-feedback|alert-danger)[^>]*>(.{150})", response.text, re.S
            )
            faults.append(f"{place}: {response.status_code}, {lost[:5]} not stored: {said[:3]}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("kind", [*UNUSABLE, "markup"])
def test_no_value_in_any_control_breaks_a_form(world, forms, kind):
    """One control at a time, hidden ones too. In a long form, the prose and then the rest."""
    faults, value = [], UNUSABLE.get(kind, HOSTILE + HEADER_BREAK)
    for visitor, url, form in forms:
        names = [n for n, k in form.kinds.items() if k != "file" and n != "csrfmiddlewaretoken"]
        is_number = kind in ("huge", "digit")  # Prose takes any number.
        groups = [
            [name]
            for name in names
            if not (is_number and PROSE.search(name) and name in form.typed)
        ]
        if len(names) > SHORT:
            hidden = [name for name in names if form.kinds[name] == "hidden" and name != "base"]
            groups = [prose_of(form), form.typed, hidden, names]
        for group in groups:
            response = visitor.ask("POST", url, data=filled(form) | dict.fromkeys(group, value))
            faults += [f"{url} {group[:3]}: {fault}" for fault in faults_in(response)]
    assert not faults, "\n".join(faults)
