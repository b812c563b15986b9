import datetime as dt
import hashlib
import json

import pytest
from django.db import connection
from hypothesis import example, given, settings
from hypothesis import strategies as st

from taram_site.audit.hashing import digest

TEXT = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), max_size=8)
NUMBERS = st.integers() | st.floats(allow_nan=False, allow_infinity=False)
VALUES = st.recursive(
    st.none() | st.booleans() | NUMBERS | TEXT,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(TEXT, inner, max_size=4),
    max_leaves=8,
)


def test_is_sha256_of_canonical_json():
    text = b'{"a":[1,0,1.04e-06,null,true],"b":"\\u03b2"}'
    value = {"b": "β", "a": (1.0, -0.0, 1.04e-6, None, True)}
    assert digest(value) == hashlib.sha256(text).hexdigest()


@pytest.mark.django_db
@settings(derandomize=True, deadline=None, database=None)
@given(VALUES)
@example([1e22, 1e23, 1.0, -0.0, 5e-324, 1.7976931348623157e308, 2**70 + 1])
def test_survives_jsonb(value):
    with connection.cursor() as cursor:
        cursor.execute("SELECT %s::jsonb::text", [json.dumps(value)])
        assert digest(json.loads(cursor.fetchone()[0])) == digest(value)


@pytest.mark.parametrize(
    ("one", "other"),
    [(0.1 + 0.2, 0.3), (1, True), (1, "1"), (None, "null"), (2**53, 2**53 + 1), (b"a", b"b")],
)
def test_tells_values_apart(one, other):
    assert digest(one) != digest(other)


def test_ignores_time_zone_and_buffer_type():
    noon = dt.datetime(2025, 1, 1, 12, tzinfo=dt.UTC)
    elsewhere = noon.astimezone(dt.timezone(dt.timedelta(hours=-8)))
    assert digest([noon, b"%PDF"]) == digest([elsewhere, memoryview(b"%PDF")])


def test_refuses_nan():
    with pytest.raises(ValueError, match="Out of range"):
        digest({"risk": float("nan")})
