"""No value in a field of the API, an address or a query breaks the site."""

import re

import pytest

from tests.support.access_table import ENTRIES, READS, VISITORS, body_for
from tests.support.hostile import HUGE, UNUSABLE, faults_in
from tests.support.visitor import Visitor
from tests.support.world import HEADER_BREAK, HOSTILE

PARAMETERS = (
    "page", "q", "model", "state", "limit", "offset", "condition", "fleet", "findings", "serial",
    "with", "without", "fit", "other", "before", "after", "next",
)  # fmt: skip


@pytest.mark.parametrize("value", [*UNUSABLE.values(), "\ud800"], ids=[*UNUSABLE, "surrogate"])
def test_no_value_in_any_field_breaks_the_api(world, value):
    faults = []
    for entry in (e for e in ENTRIES if e.address.startswith("/api/") and e.method != "GET"):
        role = "ase" if entry.answers["ase"] == "ok" else "owner"
        visitor, url = Visitor(world, VISITORS[role]), entry.url(world)
        body = body_for(world, entry.method, url)
        if value == "\ud800" and "content_type" not in body:
            continue  # Only JSON can carry half a character.
        for name in body["data"]:
            response = visitor.ask(
                entry.method, url, **body | {"data": body["data"] | {name: value}}
            )
            faults += [f"{entry.address} {name}: {fault}" for fault in faults_in(response)]
    assert not faults, "\n".join(faults)


def test_a_huge_number_in_an_address_is_not_found(world):
    visitors, faults = {role: Visitor(world, name) for role, name in VISITORS.items()}, []
    visitors["chair"] = Visitor(world, "chair")
    for entry in ENTRIES:
        url = entry.url(world)
        otherwise = "chair" if url.startswith("/meetings/") else "ase"
        role = next((r for r in ("ase", "owner", "admin") if entry.answers[r] == "ok"), otherwise)
        for number in re.finditer(r"(?<=/)\d+(?=/|$)", url):
            huge = url[: number.start()] + HUGE + url[number.end() :]
            if (status := visitors[role].ask(entry.method, huge).status_code) != 404:
                faults.append(f"{entry.method} {huge}: {status}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("value", [HUGE, "²", HOSTILE + HEADER_BREAK])
def test_no_query_parameter_breaks_a_page(world, value):
    """All at once, and where that is refused, by halves, down to each one that is refused."""
    visitor, faults = Visitor(world, "ase"), []

    def by_halves(names):
        yield (response := visitor.get(url, data=usual | dict.fromkeys(names, value)))
        if response.status_code != accepted and (half := len(names) // 2):
            yield from by_halves(names[:half])
            yield from by_halves(names[half:])

    for entry in READS:
        if entry.answers["ase"] != "ok" or re.search(
            "pdf|packet|brief|xlsx|spreadsheet", entry.address
        ):
            continue
        url, _, query = entry.url(world).partition("?")
        usual = dict(pair.split("=") for pair in query.split("&") if pair)
        accepted = visitor.first_answer("GET", entry.url(world)).status_code
        responses = [*by_halves(PARAMETERS)]
        if usual:
            responses.append(visitor.get(url, data=dict.fromkeys(PARAMETERS, value)))
        faults += [f"{url}: {fault}" for response in responses for fault in faults_in(response)]
    assert not faults, "\n".join(faults)
