"""The preview of a share against the pages that the DAH really gets."""

import re

import pytest

from tests.support.world import FAA, SECOND


def sheets(page):
    """Each block of a page, as the browser gets it."""
    return set(re.findall(r'<section class="sheet.*?</section>', page, re.DOTALL))


@pytest.mark.parametrize(("name", "number"), [("shared", 2), ("engine", 1)])
def test_the_preview_has_the_dahs_own_blocks_and_no_others(world, client_for, name, number):
    url, dah = f"/analyses/{world.rows[name].pk}/versions/{number}/", client_for(world.dah)
    asked = {"organization": world.dah.organization_id}
    preview = client_for(world.ase).get(url + "share/", asked).text.partition('id="preview"')[2]
    theirs = set().union(
        *(sheets(dah.get(url + tab).text) for tab in ("", "studies/?all", "life-data/"))
    )
    (extra,) = sheets(preview) - theirs
    assert "<h2>The condition</h2>" in extra
    assert theirs - sheets(preview) == set() and len(theirs) > 5
    assert FAA not in preview and SECOND not in preview
