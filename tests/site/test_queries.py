"""No page asks the database more often as its lists grow."""

import re
from collections import Counter

from django.db import connection

from analyses.record.sharing import share
from taram_site.accounts.models import Role
from tests.support import review
from tests.support.access_table import READS, VISITORS
from tests.support.analyses import resave
from tests.support.people import make_user
from tests.support.visitor import Visitor
from tests.support.world import FAA, FIRST


def counts(world, visitors):
    """Not by Django's log of queries, which stops growing at 9,000."""
    found = Counter()

    def count(execute, *query):
        found[role, entry.address] += 1
        return execute(*query)

    for role, visitor in visitors.items():
        for entry in READS:
            if entry.answers[role] == "ok" and not re.search(
                "pdf|packet|brief|xlsx", entry.address
            ):
                with connection.execute_wrapper(count):
                    visitor.get(entry.url(world))
    return found


def grow(world, number):
    """Lengthen every list, both of the store and under the rows that the table names."""
    rows, ase, dah = world.rows, world.ase, world.dah
    make_user(f"engineer{number}", Role.DAH, f"Organization {number}")
    world.add_guidelines()
    world.add_dah_data(dah, FIRST)
    world.add_exchange(dah, FIRST, rows)
    world.add_corrections(FIRST, rows)
    world.add_reviews()
    world.add_comments(rows["submitted"])
    world.add_report(rows["shared"])
    review.cast(make_user(f"member{number}", Role.MEMBER), rows["submitted"])
    resave(dah, rows["own"], title=f"Title {number}")
    resave(ase, rows["reopened"], title=f"Title {number}")
    another = world.analysis(FAA, condition=rows["condition"])
    share(actor=ase, version=another.latest, organization=dah.organization)
    review.approved(another)


def test_query_counts_do_not_grow_with_the_lists(world):
    visitors = {role: Visitor(world, VISITORS[role]) for role in ("owner", "board", "admin", "ase")}
    grow(world, 1)  # An empty list may spare a query.
    before = counts(world, visitors)
    grow(world, 2)
    after = counts(world, visitors)
    assert {key: (before[key], count) for key, count in after.items() if count > before[key]} == {}
