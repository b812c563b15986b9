"""Each limit and each unstorable value, at each way in."""

import copy
import json
import re
from html import unescape
from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analyses.engine import InputError
from analyses.models import Version
from analyses.record import dotted_paths, evaluating, limits, versions
from analyses.record.versions import create_analysis
from analyses.worksheet import form_data, rendering
from analyses.worksheet.layout import Rows, Switch, descend
from analyses.worksheet.layouts import layout_for
from analyses.worksheet.rendering import Renderer
from fleets.record.snapshots import create_fleet
from taram_site.audit.log import events_for
from tests.support.analyses import analysis_of, form_of
from tests.support.api import api_for
from tests.support.caam import latest
from tests.support.files import case
from tests.support.reading import Page

FORM = "application/x-www-form-urlencoded"
CASE_OF = {"constant_rate": "handbook-c1", "wear_out": "spar-weibayes", "caam": "caam-simulation"}
UNSTORABLE = ["\0", "\ud800"]


def lists_in(nodes, prefix=""):
    for node in descend(nodes):
        if isinstance(node, Rows):
            yield (name := dotted_paths.join(prefix, node.key))
            yield from lists_in(node.children, f"{name}.0")
        elif isinstance(node, Switch):
            for option in node.options:
                yield from lists_in(option.children, prefix)


def rows(name, count):
    return {f"{name}.{number}._row": "" for number in range(count)}


def forbid_work(monkeypatch):
    def fail(*given, **named):
        raise AssertionError("the work was begun")

    monkeypatch.setattr(evaluating.rosters, "sources", fail)
    monkeypatch.setattr(Renderer, "sections", fail)


def by_each_way(user, client, analysis, text):
    """What the API's POST and PUT and the import page say to a file."""
    api, match = api_for(user), {"If-Match": f'"{analysis.pk}-v1"'}
    answers = [
        api.post("/api/v1/analyses?incomplete=true", text, "application/json"),
        api.put(f"/api/v1/analyses/{analysis.pk}", text, "application/json", headers=match),
        client.post("/analyses/import/", {"file": SimpleUploadedFile("a.json", text.encode())}),
    ]
    assert [answer.status_code for answer in answers] == [422] * 3
    assert Version.objects.count() == 1
    return [answer.text for answer in answers]


@pytest.mark.parametrize("method", CASE_OF)
def test_every_list_of_the_worksheet_is_refused_past_its_limit_before_any_work(
    ase, client_for, monkeypatch, method
):
    analysis, client = analysis_of(ase, CASE_OF[method]), client_for(ase)
    forbid_work(monkeypatch)
    for name in set(lists_in(layout_for(method))):
        most = limits.most_rows(limits.row_limits(method), name)
        assert most, f"{name} has no limit"
        for action in ("redraw/", "recalculate/", "") if most < 5000 else ("redraw/",):
            typed = {"base": "1", "_packed": json.dumps(rows(name, most + 1))}
            answer = client.post(f"/analyses/{analysis.pk}/{action}", typed)
            assert answer.status_code == 400 and f"limit of {most:,} rows" in answer.text


def test_a_file_with_too_many_rows_is_refused_before_any_work(ase, client_for, monkeypatch):
    analysis, document = analysis_of(ase), case("handbook-c1")
    forbid_work(monkeypatch)
    document["subfleets"] *= 51
    for answer in by_each_way(ase, client_for(ase), analysis, json.dumps(document)):
        assert "subfleets: Must have at most 50 entries." in answer


def test_a_full_list_offers_no_more_and_takes_no_more(ase, client_for):
    client, full = client_for(ase), rows("outcomes", 20) | {"_redraw": "1", "_add": "outcomes"}
    for url in ("/conditions/new/", f"/analyses/{analysis_of(ase).pk}/redraw/"):
        page = client.post(url, full).text
        assert "outcomes.19._row" in page and "outcomes.20._row" not in page
        assert "disabled>The limit is 20<" in page
        assert client.post(url, full | rows("outcomes", 21)).status_code == 400


def test_lists_too_long_together_are_carried_through_the_form_unseen(ase, client_for, monkeypatch):
    monkeypatch.setattr(rendering, "EDITABLE_IN_ALL", 10)
    document, points = case("growing-fleet-two-outcomes"), [[day, 100] for day in range(8)]
    subfleet = next(each for each in document["subfleets"] if "size_by_day" in each)
    document["subfleets"] = [subfleet | {"name": name, "size_by_day": points} for name in "ABC"]
    analysis = create_analysis(actor=ase, document=document, incomplete=True).analysis
    client, url = client_for(ase), analysis.get_absolute_url()
    page = client.get(url).text
    [form] = [form for form in Page(page).forms if "base" in form.kinds]
    assert [f"subfleets.{n}.size_by_day.0.0" in form.kinds for n in range(3)] == [
        True,
        False,
        False,
    ]
    packed = [unescape(text) for text in re.findall(r'name="_packed" value="([^"]*)"', page)]
    assert client.post(url, form.values | {"_packed": packed}).status_code == 302
    assert [each["size_by_day"] for each in latest(analysis).document["subfleets"]] == [points] * 3


def test_a_reason_has_one_limit_everywhere(ase, client_for):
    analysis, client, reason = analysis_of(ase), client_for(ase), "γ" * 2001
    typed, url = form_of(ase, analysis), analysis.get_absolute_url()
    refused = client.post(url, typed | {"reason": reason})
    assert refused.status_code == 422 and reason in refused.text and "at most 2,000" in refused.text
    assert client.post(url, typed | {"reason": "x" * 5_000_000}).status_code == 400
    api, document = api_for(ase), case("handbook-c1")
    for query, body in (
        (urlencode({"reason": reason}), {}),
        ("", {"reason": reason}),
        ("reason=a", {"reason": "b"}),
    ):
        answer = api.post(f"/api/v1/analyses?{query}", document | body, "application/json")
        assert [fault["field"] for fault in answer.json()["errors"]] == ["reason"]
    with pytest.raises(InputError, match="reason"):
        create_analysis(actor=ase, document=document, reason=reason)
    assert Version.objects.count() == 1

    made = api.post(
        "/api/v1/analyses", document | {"reason": reason[1:]}, "application/json"
    ).json()
    assert (made["reason"], made["analysis"]) == (reason[1:], document)
    assert (
        client.post(url, typed | {"reason": reason[1:], "confirmed": "x" * 9999}).status_code == 302
    )
    assert events_for(analysis).last().details["confirmed"] == []


def test_what_was_stored_before_a_limit_held_still_opens_and_can_be_saved_again(ase, client_for):
    document = case("handbook-c1") | {"part2": {"unknown": {"source": "Kept"}}, "title": None}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(versions.limits, "check_save", lambda *given: None)
        patch.setattr(evaluating, "_check_part2", lambda *given: None)
        old = create_analysis(actor=ase, document=document, reason="r" * 5_000_000, incomplete=True)
    client, url = client_for(ase), old.analysis.get_absolute_url()
    for page in ("", "versions/1/", "versions/1/file/", "history/", "review/"):
        assert client.get(url + page).status_code == 200
    assert api_for(ase).get(f"/api/v1/analyses/{old.analysis_id}").json()["reason"] == old.reason
    assert client.post(url, form_of(ase, old.analysis) | {"title": "Mended"}).status_code == 302
    assert latest(old.analysis).results


@pytest.mark.parametrize(
    ("member", "cause"),
    [
        ('"part2": {"a\\u0000": {}}', "NUL"),
        ('"part2": {"a\\ud800": {}}', "UTF-8"),
        ('"recommendation": "\\udc00"', "UTF-8"),
        ('"part2": {"unknown": {}}, "control_program": {"lead_days": null}', "Unknown row"),
        ('"a": ' + "[" * 900 + "]" * 900, "nested too deeply"),
        ('"a": ' + '{"a":' * 900 + "1" + "}" * 900, "nested too deeply"),
        *[
            (
                f'"life": {{"airplanes": {{"snapshot": {number}, "findings": null}}}}',
                "no such airplane list",
            )
            for number in ("1e999", "NaN", "true", "1.5", "[1]", "9" * 200)
        ],
    ],
    ids=lambda text: text[:50],
)
def test_a_file_that_cannot_be_stored_is_refused_with_its_cause(ase, client_for, member, cause):
    others = {k: v for k, v in case("handbook-c1").items() if f'"{k}"' not in member}
    text = f"{json.dumps(others)[:-1]}, {member}}}"
    for answer in by_each_way(ase, client_for(ase), analysis_of(ase), text):
        assert cause in answer


@pytest.mark.parametrize("letter", UNSTORABLE, ids=ascii)
def test_no_unstorable_letter_gets_in_by_another_spelling(ase, client_for, letter):
    analysis, client = analysis_of(ase), client_for(ase)
    packed = {form_data.PACKED: json.dumps({"title": f"A{letter}", f"b{letter}": ""})}
    answer = client.post(analysis.get_absolute_url(), form_of(ase, analysis) | packed)
    assert (answer.status_code, latest(analysis).number) == (
        (302, 2) if letter == "\0" else (400, 1)
    )

    options = json.dumps({"finding_words": {letter: "clean"}})
    fields = {
        "fleet": create_fleet(actor=ase, name="A").pk,
        "as_of": "2020-01-01",
        "options": options,
    }
    table = SimpleUploadedFile("a.csv", b"serial,hours,cycles\n1,2,1\n")
    answer = api_for(ase).post("/api/v1/fleets/imports", fields | {"airplanes": table})
    assert [fault["field"] for fault in answer.json()["errors"]] == ["options"]

    query = urlencode({"q": letter.encode("utf-7")})
    assert (
        client.get(f"/docket/?{query}", CONTENT_TYPE="text/plain; charset=utf-7").status_code == 200
    )


@pytest.mark.parametrize("field", ["condition", "fleet", "request", "draft"])
@pytest.mark.parametrize("number", [0, -1, 10**30])
def test_a_submission_that_names_no_row_is_refused(dah, field, number):
    fields = {"confidence": "high", "statement": "Counted.", field: number}
    answer = api_for(dah).post(
        "/api/v1/submissions", fields | {"attachments": SimpleUploadedFile("a", b"a")}
    )
    assert answer.status_code in (404, 422)


def test_a_request_past_the_sites_own_limits_is_told_which(ase, dah, client_for):
    many = "&".join(["a=1"] * 20_001)
    assert "more than 20,000 fields" in client_for(ase).post("/conditions/new/", many, FORM).text
    for count, cause in ((21, "20 attachments"), (101, "100 files")):
        fields = {"confidence": "high", "statement": "Counted."}
        fields["attachments"] = [SimpleUploadedFile("a", b"a") for _ in range(count)]
        assert cause in api_for(dah).post("/api/v1/submissions", fields).json()["detail"]


@pytest.mark.parametrize(
    ("tag", "status"),
    [
        ('"{}-v1-gzip"', 200), ('W/"{}-v1-br"', 200), ('"{}-v1--gzip"', 200), ('"{}-v1";gzip', 200),
        ('"other", "{0}-v7", "{0}-v1"', 200), ('"{}-v2-gzip"', 412), ('"{}-v1-2"', 412),
        ('"9{}-v1-gzip"', 412),
    ],
)  # fmt: skip
def test_an_etag_survives_a_proxy_that_compresses(ase, tag, status):
    pk = analysis_of(ase).pk
    answer = api_for(ase).put(
        f"/api/v1/analyses/{pk}",
        case("handbook-c1"),
        "application/json",
        headers={"If-Match": tag.format(pk)},
    )
    assert answer.status_code == status


def parts_of(value, path=""):
    """The path of each object, list and value. Of a list's rows, only the first."""
    keys = value if isinstance(value, dict) else range(isinstance(value, list) and bool(value))
    for key in keys:
        yield (inner := dotted_paths.join(path, key))
        yield from parts_of(value[key], inner)


@pytest.mark.parametrize("name", ["handbook-c2", "caam-simulation"])
def test_a_draft_with_any_part_left_blank_is_refused_or_opens(ase, client_for, name):
    api, client, opened = api_for(ase), client_for(ase), 0
    whole = case(name) | {"part2": {"condition": {"source": "A report"}}}
    for path in parts_of(whole):
        dotted_paths.put(document := copy.deepcopy(whole), path, "")
        answer = api.post("/api/v1/analyses?incomplete=true", document, "application/json")
        assert answer.status_code in (201, 422), path
        # A value that is only missing is an everyday case. A blank row or group is not.
        if answer.status_code == 201 and isinstance(dotted_paths.get(whole, path), dict | list):
            for page in ("", "versions/1/"):
                opened += client.get(f"/analyses/{answer.json()['id']}/{page}").status_code == 200
    assert opened > 4
