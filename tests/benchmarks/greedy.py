"""One DAH engineer who asks for everything that is heavy, too large or malformed, all at once."""

import json
from urllib.parse import urlencode

SIMULATIONS, TRIALS, WAITERS, AIRPLANES, SUBFLEETS = 8, 1_000_000, 12, 100_000, 2_000
JSON = {"Content-Type": "application/json"}


def multipart(fields, **files):
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

    files = {name: SimpleUploadedFile("list.csv", content) for name, content in files.items()}
    return encode_multipart(BOUNDARY, fields | files), {"Content-Type": MULTIPART_CONTENT}


def malformed(draft, form, submission):
    """Each as a path, a body and headers."""
    from tests.support.files import case
    from tests.support.fleets import LIST

    spar = case("spar-weibayes")
    spar["subfleets"][0]["airplanes"] = {"snapshot": "HUGE", "findings": None}
    bodies = [
        json.dumps(spar).replace('"HUGE"', "1e999"),
        '{"title": %s}' % ("[" * 900 + "]" * 900),
    ]
    yield "/api/v1/submissions", *multipart(submission | {"condition": 0}, airplanes=LIST.encode())
    for odd in ("a\0b", "a\ud800b"):
        bodies.append(json.dumps(case("handbook-c1") | {"part2": {odd: {"source": "x"}}}))
        options = {"options": json.dumps({"finding_words": {odd: "clean"}})}
        yield "/api/v1/submissions", *multipart(submission | options, airplanes=LIST.encode())
        packed = form | {"_packed": json.dumps({"title": odd, "recommendation": odd})}
        yield f"/analyses/{draft.pk}/", urlencode(packed), {}
    for body in bodies:
        yield "/api/v1/analyses", body, JSON


def acts(user):
    """What each of the engineer's tabs and scripts does over and over."""
    from fleets.record import snapshots
    from taram_site.accounts.tokens import issue_token
    from tests.support.analyses import analysis_of, form_of, with_long_part2
    from tests.support.caam import disk

    token = {"Authorization": f"Bearer {issue_token(user)}"}
    long, draft = with_long_part2(user).analysis_id, analysis_of(user)
    form, seeds = form_of(user, draft), list(range(SIMULATIONS))
    many = urlencode(form | {f"subfleets.{n}.name": f"Sub-fleet {n}" for n in range(SUBFLEETS)})
    reason = urlencode(form | {"reason": "word " * 2**20})
    fleet = snapshots.create_fleet(actor=user, name="Large")
    stated = {"fleet": fleet.pk, "as_of": "2025-01-01", "confidence": "high", "statement": "All."}
    rows = "".join(f"S{n},2010-01-01,{20_000 + n % 999},10000\n" for n in range(AIRPLANES))
    large = multipart(stated, airplanes=f"serial,delivered,hours,cycles\n{rows}".encode())
    faulty = list(malformed(draft, form, stated))

    def simulate(person):
        while seeds:
            body = json.dumps(disk(trials=TRIALS, seed=seeds.pop()))
            assert person.send("simulation", "/api/v1/analyses", body, token | JSON)[0] == 201

    def reload(person):
        path = f"/analyses/{long}/versions/1/{person.random.choice(['pdf', 'spreadsheet'])}/"
        person.send("reload", path, None, {"Sec-Fetch-Dest": "document"})

    def wait(person):
        person.send("waiting", f"/api/v1/analyses/{long}/versions/1/pdf", None, token)

    def oversize(person):
        person.send("oversize", f"/analyses/{draft.pk}/redraw/", many)
        person.send("oversize", f"/analyses/{draft.pk}/", reason)

    def submit(person):
        person.send("import", "/api/v1/submissions", large[0], token | large[1])

    def garble(person):
        for path, body, headers in faulty:
            person.send("malformed", path, body, token | headers)

    return [simulate, reload, *[wait] * WAITERS, oversize, submit, garble]
