"""What each address answers to each kind of visitor, from the manual's security and API pages.

A name in braces is a row of `World.rows`. Whatever belongs to a DAH belongs to the first, the
owner. `in` sends the visitor to sign in. `ok` lets the visitor through, to a page or a redirect, or
for a write to a complaint about what was sent.
"""

import re
from dataclasses import dataclass

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.files import case

# The visitors, in the order of the columns, and their accounts.
VISITORS = {
    "anonymous": None, "rival": "dah2", "owner": "dah", "board": "carb1", "admin": "admin",
    "ase": "ase",
}  # fmt: skip

_TABLE = """
GET       /                                                        in  ok  ok  ok  ok  ok
GET       /healthz                                                 ok  ok  ok  ok  ok  ok
GET,POST  /accounts/login/                                         ok  ok  ok  ok  ok  ok
POST      /accounts/logout/                                        in  ok  ok  ok  ok  ok
GET,POST  /accounts/password/                                      in  ok  ok  ok  ok  ok
GET,POST  /accounts/password/reset/                                ok  ok  ok  ok  ok  ok
GET,POST  /accounts/password/set/MQ/expired/                       ok  ok  ok  ok  ok  ok
GET,POST  /accounts/profile/                                       in  ok  ok  ok  ok  ok
POST      /accounts/tokens/{token}/revoke/                         in  404 ok  404 404 404
GET       /accounts/people/                                        in  403 403 403 ok  403
GET,POST  /accounts/people/new/                                    in  403 403 403 ok  403
GET,POST  /accounts/people/{person}/                               in  403 403 403 ok  403
POST      /accounts/people/{person}/password-link/                 in  403 403 403 ok  403
GET,POST  /accounts/organizations/new/                             in  403 403 403 ok  403
GET,POST  /accounts/organizations/{organization}/                  in  403 403 403 ok  403
GET,POST  /typing/                                                 in  ok  ok  ok  ok  ok
GET       /typing/page/                                            in  ok  ok  ok  ok  ok
POST      /typing/keep/                                            403 403 403 403 403 403
GET       /jobs/                                                   in  403 403 403 ok  403
GET       /jobs/{job}/                                             in  404 404 ok  404 ok
GET       /jobs/{open_job}/                                        in  404 404 ok  404 ok
GET       /jobs/{open_job}/progress/                               in  404 404 ok  404 ok
POST      /jobs/{open_job}/cancel/                                 in  404 404 403 ok  ok

GET       /guidelines/                                             in  ok  ok  ok  ok  ok
GET       /guidelines/{guidelines}/                                in  ok  ok  ok  ok  ok
GET       /guidelines/hazards/                                     in  ok  ok  ok  ok  ok
GET,POST  /guidelines/publish/                                     in  403 403 403 ok  403
GET,POST  /guidelines/injury-ratios/new/                           in  403 403 403 ok  ok

GET       /fleets/                                                 in  ok  ok  ok  403 ok
GET,POST  /fleets/new/                                             in  ok  ok  403 403 ok
GET,POST  /fleets/new/summary/                                     in  403 403 403 403 ok
GET       /fleets/templates/fleet.csv                              in  ok  ok  ok  403 ok
GET       /fleets/templates/fleet.xlsx                             in  ok  ok  ok  403 ok
GET       /fleets/templates/findings.csv                           in  ok  ok  ok  403 ok
GET       /fleets/{fleet}/                                         in  404 ok  ok  403 ok
GET       /fleets/{summary}/                                       in  404 ok  ok  403 ok
GET       /fleets/{summary}/snapshots/2/                           in  404 ok  ok  403 ok
GET,POST  /fleets/{fleet}/edit/                                    in  403 403 403 403 ok
GET,POST  /fleets/{summary}/summary/                               in  403 403 403 403 ok
GET,POST  /fleets/{fleet}/airplane/                                in  403 403 403 403 ok
GET,POST  /fleets/{fleet}/airplane/?serial=002                     in  403 403 403 403 ok
GET,POST  /fleets/{fleet}/finding/?condition={condition}&serial=002 in 403 403 403 403 ok
GET,POST  /fleets/{fleet}/upload/list/                             in  404 ok  403 403 ok
GET,POST  /fleets/{fleet}/upload/findings/?condition={condition}   in  404 ok  403 403 ok
GET,POST  /fleets/{fleet}/send/                                    in  404 ok  403 403 403
GET       /fleets/{fleet}/snapshots/1/                             in  404 ok  ok  403 ok
GET       /fleets/{fleet}/snapshots/1/list.csv                     in  404 ok  ok  403 ok
GET       /fleets/{fleet}/snapshots/2/compare/                     in  404 ok  ok  403 ok
GET       /fleets/{fleet}/conditions/{condition}/findings/2/       in  404 ok  ok  403 ok
GET       /fleets/{fleet}/conditions/{condition}/findings/2/compare/ in 404 ok ok  403 ok
GET,POST  /fleets/{summary}/snapshots/1/void/                      in  403 403 403 403 ok
GET,POST  /fleets/{fleet}/snapshots/2/void/                        in  403 403 403 403 ok
GET,POST  /fleets/{fleet}/conditions/{condition}/findings/2/void/  in  403 403 403 403 ok
GET       /fleets/files/{file}/                                    in  404 ok  ok  403 ok
GET       /fleets/files/{file}/rows/                               in  404 ok  ok  403 ok
GET,POST  /fleets/uploads/{upload}/                                in  404 ok  403 403 404
GET,POST  /fleets/uploads/{ase_upload}/                            in  404 404 403 403 ok
POST      /fleets/uploads/{upload}/discard/                        in  404 ok  403 403 404
GET       /fleets/requests/                                        in  ok  ok  ok  403 ok
GET,POST  /fleets/requests/new/                                    in  403 403 403 403 ok
GET       /fleets/requests/{request}/                              in  404 ok  ok  403 ok
GET       /fleets/requests/{answered_request}/                     in  404 ok  ok  403 ok
POST      /fleets/requests/{request}/cancel/                       in  403 403 403 403 ok
GET,POST  /fleets/requests/{returned_request}/answer/              in  404 ok  403 403 403
GET,POST  /fleets/requests/{request}/answer/                       in  404 ok  403 403 403
GET,POST  /fleets/requests/{request}/upload/list/                  in  404 ok  403 403 403
GET,POST  /fleets/requests/{request}/upload/findings/              in  404 ok  403 403 403
GET       /fleets/submissions/{accepted}/                          in  404 ok  ok  403 ok
GET       /fleets/submissions/{submission}/                        in  404 ok  ok  403 ok
POST      /fleets/submissions/{submission}/                        in  404 403 403 403 ok

GET       /inbox/                                                  in  ok  ok  ok  ok  ok
GET       /docket/?state=all                                       in  403 403 ok  403 ok
GET       /docket.csv?state=all                                    in  403 403 ok  403 ok
GET,POST  /life-data/                                              in  ok  ok  ok  403 ok
GET       /conditions/                                             in  ok  ok  ok  403 ok
GET,POST  /conditions/new/                                         in  ok  ok  403 403 ok
GET       /conditions/{condition}/                                 in  404 ok  ok  403 ok
GET,POST  /conditions/{condition}/edit/                            in  404 403 403 403 ok
GET,POST  /conditions/{condition}/analyse/                         in  404 ok  403 403 ok
POST      /conditions/similar/                                     in  ok  ok  403 403 ok
POST      /conditions/{condition}/take/                            in  404 403 403 403 ok
GET,POST  /conditions/{condition}/assign/                          in  404 403 403 403 ok
GET,POST  /conditions/{condition}/plan/                            in  404 403 403 403 ok
GET,POST  /conditions/{condition}/foreign/                         in  404 403 403 403 ok
GET,POST  /conditions/{condition}/merge/                           in  404 403 403 403 ok
GET,POST  /conditions/{condition}/close/                           in  404 403 403 403 ok
GET,POST  /conditions/{condition}/reopen/                          in  404 403 403 403 ok
GET,POST  /conditions/{condition}/attach/                          in  404 ok  403 403 ok
GET       /conditions/attachments/{attachment}/                    in  404 ok  ok  403 ok
GET       /conditions/{closed}/                                    in  404 ok  ok  403 ok
GET       /conditions/{merged}/                                    in  404 ok  ok  403 ok
GET       /conditions/{reported}/                                  in  404 ok  ok  403 ok
GET,POST  /analyses/import/                                        in  ok  ok  403 403 ok

GET       /analyses/{own}/                                         in  404 ok  ok  404 ok
POST      /analyses/{own}/                                         in  404 ok  403 404 403
POST      /analyses/{own}/recalculate/                             in  404 ok  403 404 403
POST      /analyses/{own}/source-files/                            in  404 ok  403 404 403
POST      /analyses/{own}/redraw/                                  in  404 ok  403 404 403
POST      /analyses/{own}/tree/                                    in  404 ok  403 404 403
GET       /analyses/{own}/versions/1/                              in  404 ok  ok  404 ok
GET       /analyses/{own}/versions/1/spreadsheet/                  in  404 ok  ok  404 ok
GET       /analyses/{own}/history/                                 in  404 ok  ok  404 ok
GET       /analyses/{own}/compare/                                 in  404 ok  ok  404 ok
GET,POST  /analyses/{own}/review/                                  in  404 404 404 404 404
GET       /analyses/{draft}/                                       in  404 404 ok  404 ok
POST      /analyses/{draft}/                                       in  404 404 403 404 ok
GET       /analyses/{draft}/versions/1/                            in  404 404 ok  404 ok
GET       /analyses/{draft}/versions/1/studies/                    in  404 404 ok  404 ok
GET       /analyses/{draft}/monitoring/                            in  404 404 ok  404 ok
GET,POST  /analyses/{draft}/review/                                in  404 404 ok  404 ok
GET       /analyses/{incomplete}/                                  in  404 404 ok  404 ok
GET       /analyses/{incomplete}/review/                           in  404 404 ok  404 ok
GET       /analyses/{checking}/review/                             in  404 404 ok  404 ok
GET       /analyses/{submitted}/review/                            in  404 404 ok  404 ok
GET       /analyses/{doubted}/review/                              in  404 404 ok  404 ok
GET       /analyses/{rechecked}/review/                            in  404 404 ok  404 ok
GET       /analyses/{returned}/review/                             in  404 404 ok  404 ok
GET       /analyses/{withdrawn}/review/                            in  404 404 ok  404 ok
GET       /analyses/{reopened}/history/                            in  404 404 ok  404 ok
GET       /analyses/{reopened}/review/                             in  404 404 ok  404 ok
GET       /analyses/{wearing}/                                     in  404 404 ok  404 ok

GET       /analyses/{shared}/                                      in  404 ok  ok  404 ok
POST      /analyses/{shared}/                                      in  404 403 403 404 ok
GET,POST  /analyses/{shared}/review/                               in  404 404 ok  404 ok
GET       /analyses/{shared}/history/                              in  404 404 ok  404 ok
GET       /analyses/{shared}/compare/                              in  404 ok  ok  404 ok
GET       /analyses/{shared}/compare/?before=1&after=2             in  404 404 ok  404 ok
GET       /analyses/{shared}/versions/1/                           in  404 404 ok  404 ok
GET       /analyses/{shared}/versions/2/                           in  404 ok  ok  404 ok
GET       /analyses/{shared}/versions/2/review/                    in  404 404 ok  404 ok
GET       /analyses/{shared}/versions/2/studies/                   in  404 ok  ok  404 ok
GET,POST  /analyses/{shared}/versions/2/studies/new/               in  404 403 403 404 ok
GET       /analyses/{shared}/versions/2/life-data/                 in  404 ok  ok  404 ok
GET       /analyses/{shared}/versions/2/life-data/ages/            in  404 ok  ok  404 ok
GET       /analyses/{shared}/versions/2/life-data/ages.csv         in  404 ok  ok  404 ok
GET       /analyses/{shared}/versions/2/file/                      in  404 ok  ok  404 ok
GET       /source-files/{source_file}/                             in  404 ok  ok  404 ok
GET       /source-files/{uncited_file}/                            in  404 404 ok  404 ok
GET       /analyses/{shared}/versions/2/pdf/                       in  404 ok  ok  404 ok
GET       /analyses/{shared}/versions/2/spreadsheet/               in  404 ok  ok  404 ok
GET       /analyses/{shared}/versions/2/brief/                     in  404 404 ok  404 ok
GET,POST  /analyses/{shared}/versions/2/copy/                      in  404 ok  403 403 ok
GET       /analyses/{shared}/versions/2/share/?organization={organization} in 404 403 403 404 ok
POST      /analyses/{shared}/versions/2/share/                     in  404 403 403 404 ok
GET       /analyses/{shared}/monitoring/                           in  404 404 ok  404 ok
GET,POST  /analyses/{shared}/monitoring/arrange/                   in  404 404 403 404 ok
GET,POST  /analyses/{shared}/monitoring/follow-on/                 in  404 404 403 404 ok
GET,POST  /analyses/{shared}/monitoring/acknowledge/               in  404 404 403 404 ok
GET       /analyses/{shared}/actions/1/                            in  404 404 ok  404 ok
POST      /analyses/{shared}/actions/1/                            in  404 404 403 404 ok
GET       /analyses/{acted}/review/                                in  404 404 ok  404 ok
GET       /analyses/{acted}/actions/1/                             in  404 404 ok  404 ok
GET       /analyses/{acted}/monitoring/?action=2                   in  404 404 ok  404 ok
GET,POST  /analyses/{acted}/reports/?action=2                      in  404 404 403 404 ok
GET,POST  /analyses/{shared}/reports/                              in  404 ok  403 404 ok
GET,POST  /analyses/{shared}/reports/{report}/correct/             in  404 ok  403 404 ok

GET       /meetings/                                               in  403 403 ok  403 ok
GET,POST  /meetings/new/                                           in  403 403 403 403 403
GET       /meetings/{meeting}/                                     in  403 403 ok  403 ok
GET,POST  /meetings/{meeting}/edit/                                in  403 403 403 403 403
GET,POST  /meetings/{meeting}/cancel/                              in  403 403 403 403 403
GET       /meetings/{meeting}/packet/                              in  403 403 ok  403 ok
GET       /meetings/{meeting}/minutes/                             in  403 403 ok  403 ok
POST      /meetings/{meeting}/minutes/                             in  403 403 403 403 403
GET,POST  /meetings/{meeting}/items/{doubted}/                     in  403 403 ok  403 ok
GET       /meetings/{meeting}/items/{doubted}/roll/                in  403 403 ok  403 ok
GET       /meetings/{held}/                                        in  403 403 ok  403 ok
GET       /meetings/{held}/items/{acted}/                          in  403 403 ok  403 ok
GET       /meetings/{held}/minutes/                                in  403 403 ok  403 ok
GET       /meetings/{held}/minutes/pdf/                            in  403 403 ok  403 ok

GET       /analyses/{engine}/                                      in  404 ok  ok  404 ok
GET       /analyses/{engine}/versions/1/                           in  404 ok  ok  404 ok
GET       /analyses/{engine}/versions/2/                           in  404 404 ok  404 ok
GET       /analyses/{engine}/versions/1/studies/                   in  404 ok  ok  404 ok
GET       /analyses/{engine}/versions/1/months/                    in  404 ok  ok  404 ok
GET       /analyses/{engine}/versions/1/cumulative-risk/           in  404 404 ok  404 ok
GET       /analyses/{simulating}/versions/1/                       in  404 404 ok  404 ok
GET       /analyses/{simulating}/versions/1/simulation/            in  404 404 ok  404 ok
POST      /analyses/{simulating}/versions/1/simulation/cancel/     in  404 404 403 404 ok
POST      /analyses/{simulating}/versions/1/simulation/restart/    in  404 404 403 404 ok

GET       /api/v1/                                                 404 404 404 404 404 404
GET       /api/v1/docs                                             ok  ok  ok  ok  ok  ok
GET       /api/v1/openapi.json                                     ok  ok  ok  ok  ok  ok
GET       /api/v1/analyses                                         401 ok  ok  ok  ok  ok
POST      /api/v1/analyses                                         401 ok  ok  403 403 ok
POST      /api/v1/analyses?condition={condition}                   401 404 ok  403 404 ok
GET       /api/v1/analyses/{own}                                   401 404 ok  ok  404 ok
PUT       /api/v1/analyses/{own}                                   401 404 ok  403 404 403
GET       /api/v1/analyses/{draft}                                 401 404 404 ok  404 ok
PUT       /api/v1/analyses/{draft}                                 401 404 404 403 404 ok
GET       /api/v1/analyses/{engine}                                401 404 ok  ok  404 ok
GET       /api/v1/analyses/{shared}/versions                       401 404 ok  ok  404 ok
GET       /api/v1/analyses/{shared}/versions/1                     401 404 404 ok  404 ok
GET       /api/v1/analyses/{shared}/versions/2                     401 404 ok  ok  404 ok
GET       /api/v1/analyses/{shared}/versions/2/pdf                 401 404 ok  ok  404 ok
GET       /api/v1/analyses/{shared}/versions/2/part2               401 404 ok  ok  404 ok
POST      /api/v1/analyses/{draft}/source-files                    401 404 404 403 404 ok
GET       /api/v1/source-files/{source_file}                       401 404 ok  ok  404 ok
GET       /api/v1/docket?state=all                                 401 403 403 ok  403 ok
GET       /api/v1/docket/owners                                    401 403 403 ok  403 ok
GET       /api/v1/conditions                                       401 ok  ok  ok  ok  ok
POST      /api/v1/conditions                                       401 ok  ok  403 403 ok
GET       /api/v1/conditions/similar?text=xss+condition+zqfirst+zqsecond 401 ok ok ok ok ok
GET       /api/v1/conditions/{condition}                           401 404 ok  ok  404 ok
GET       /api/v1/conditions/{closed}                              401 404 ok  ok  404 ok
PATCH     /api/v1/conditions/{condition}                           401 404 403 403 404 ok
POST      /api/v1/conditions/{condition}/take                      401 404 403 403 404 ok
POST      /api/v1/conditions/{condition}/assign                    401 404 403 403 404 ok
POST      /api/v1/conditions/{condition}/plan                      401 404 403 403 404 ok
POST      /api/v1/conditions/{condition}/foreign                   401 404 403 403 404 ok
POST      /api/v1/conditions/{condition}/merge                     401 404 403 403 404 ok
POST      /api/v1/conditions/{condition}/close                     401 404 403 403 404 ok
POST      /api/v1/conditions/{condition}/reopen                    401 404 403 403 404 ok
GET       /api/v1/conditions/{condition}/timeline                  401 404 403 ok  404 ok
GET       /api/v1/conditions/{condition}/attachments               401 404 ok  ok  404 ok
POST      /api/v1/conditions/{condition}/attachments               401 404 ok  403 404 ok
GET       /api/v1/conditions/attachments/{attachment}              401 404 ok  ok  404 ok
GET       /api/v1/decisions                                        401 403 403 ok  403 ok
GET       /api/v1/decisions/{decision}                             401 403 403 ok  403 ok
GET       /api/v1/monitoring                                       401 ok  ok  ok  ok  ok
GET       /api/v1/analyses/{shared}/reports                        401 404 ok  ok  404 ok
POST      /api/v1/analyses/{shared}/reports                        401 404 ok  403 404 ok
GET       /api/v1/analyses/{acted}/reports?action=2                401 404 404 ok  404 ok
GET       /api/v1/fleets                                           401 ok  ok  ok  ok  ok
POST      /api/v1/fleets                                           401 ok  ok  403 403 ok
POST      /api/v1/fleets/imports                                   401 403 403 403 403 ok
POST      /api/v1/fleets/checks                                    401 ok  ok  403 403 ok
POST      /api/v1/fleets/{fleet}/snapshots/1/void                  401 403 403 403 403 ok
POST      /api/v1/fleets/{fleet}/findings/{condition}/1/void       401 403 403 403 403 ok
GET       /api/v1/fleets/{fleet}                                   401 404 ok  ok  404 ok
GET       /api/v1/fleets/{fleet}/snapshots                         401 404 ok  ok  404 ok
GET       /api/v1/fleets/{fleet}/snapshots/1                       401 404 ok  ok  404 ok
GET       /api/v1/fleets/{fleet}/findings                          401 404 ok  ok  404 ok
GET       /api/v1/fleets/{fleet}/findings/{condition}/1            401 404 ok  ok  404 ok
GET       /api/v1/organizations                                    401 403 403 403 403 ok
GET       /api/v1/requests                                         401 ok  ok  ok  ok  ok
POST      /api/v1/requests                                         401 403 403 403 403 ok
GET       /api/v1/submissions                                      401 ok  ok  ok  ok  ok
POST      /api/v1/submissions                                      401 404 ok  403 403 403
GET       /api/v1/submissions/{submission}                         401 404 ok  ok  404 ok
POST      /api/v1/submissions/{submission}/accept                  401 404 403 403 404 ok
POST      /api/v1/submissions/{submission}/return                  401 404 403 403 404 ok
"""


@dataclass(frozen=True)
class Entry:
    method: str
    address: str
    answers: dict[str, str]

    @property
    def names(self):
        return re.findall(r"{(\w+)}", self.address)

    def url(self, world, **ids):
        return self.address.format(**{name: row.pk for name, row in world.rows.items()} | ids)


ENTRIES = [
    Entry(method, address, dict(zip(VISITORS, answers, strict=True)))
    for methods, address, *answers in map(str.split, filter(None, _TABLE.splitlines()))
    for method in methods.split(",")
]
READS = [entry for entry in ENTRIES if entry.method == "GET"]
_ON_A_CONDITION = {
    "conditions": {"title": "Cracks", "description": "In the spar."},
    "assign": {"owner": 0},
    "foreign": {"state_of_design": "Ruritania"},
    "merge": {"into": 0},
    "close": {"outcome": "Done."},
    "reopen": {"reason": "Again."},
}


def body_for(world, method, url):
    """What to send so that a write gets as far as the question of who is asking."""
    ids = {name: world.rows[name].pk for name in ("condition", "organization", "fleet", "request")}
    path = url.partition("?")[0]
    if method == "GET":
        return {}
    if path.endswith("/share/"):
        return {"data": {"organization": ids["organization"]}}
    if (
        path in ("/api/v1/submissions", "/api/v1/fleets/imports", "/api/v1/fleets/checks")
        and method == "POST"
    ):
        return {"data": ids | {"confidence": "high", "statement": "Counted."}}
    if path.endswith("/attachments"):
        return {"data": {"attachments": SimpleUploadedFile("photo.jpg", b"photo")}}
    if path.startswith("/api/v1/conditions"):
        data = _ON_A_CONDITION.get(path.rpartition("/")[2], {})
        return {"data": data, "content_type": "application/json"}
    if not path.startswith("/api/"):
        return {}
    if path.endswith("/source-files"):
        return {"data": {"file": SimpleUploadedFile("report.pdf", b"report"), "holder": "none"}}
    if path.endswith("/reports"):
        return {"data": {"as_of": "2026-01-01"}, "content_type": "application/json"}
    data = ids | {"name": "Fleet", "due": "2099-01-01", "message": "Send", "reasons": "Short"}
    data |= {"reason": "Wrong file"} if path.endswith("/void") else {}
    return {
        "data": case("handbook-c1") if "/analyses" in path else data,
        "content_type": "application/json",
        "headers": {"If-Match": f'"{path.rpartition("/")[2]}-v1"'},
    }
