from datetime import UTC, datetime

import pytest
from django.template import Context, Engine
from django.utils.safestring import mark_safe
from django.utils.translation import gettext_lazy

TEXT = "<b a='1'>\"&amp;"
PAGE = (
    "{{ x }} {% if 1 %}{% for y in xs %}{{ y|default:'-' }}{% endfor %}{% endif %}"
    "{% autoescape off %}{{ x }}{% endautoescape %} {% filter upper %}{{ x }}{% endfilter %}"
)


@pytest.mark.parametrize(
    "value",
    [
        TEXT,
        mark_safe(TEXT),
        gettext_lazy(TEXT),
        [TEXT],
        1e-7,
        None,
        datetime(2026, 1, 2, tzinfo=UTC),
    ],
)
def test_a_value_is_written_as_django_writes_it(value):
    pages = [("django.template.loaders.locmem.Loader", {"page": PAGE})]
    ours, theirs = (
        Engine(loaders=loaders).get_template("page").render(Context({"x": value, "xs": [value]}))
        for loaders in ([("taram_site.templating.Loader", pages)], pages)
    )
    assert ours == theirs
