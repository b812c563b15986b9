"""Earlier conditions that read like one being recorded."""

import math

from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.search import SearchQuery, SearchRank, SearchVector
from django.db.models import F, Func, TextField
from django.db.models.functions import Left

from analyses.models import Condition
from analyses.record import access
from taram_site import searching
from taram_site.accounts.models import User

SHOWN, _WEIGHED, _LONGEST, _MOST_WORDS = 5, 60, 2_000, 40
# Words that reports of any kind have.
_COMMON = (
    "aircraft airplane condition during event failure failed flight fleet found inspection "
    "issue model one operator report service several two three"
)


def similar_to(user: User, text: str, *, besides: int = 0) -> list[Condition]:
    """Open or closed, and nearest first. They share two words, or the only one that was typed."""
    text = text.replace("\0", "")[:_LONGEST]
    found = access.visible_conditions(user).exclude(pk=besides)
    both = (_words(searching.vector(each)) for each in (text, _COMMON))
    typed, common = found.order_by().values_list(*both).first() or ((), ())
    telling = sorted({word for word in typed if len(word) > 2} - set(common), key=len)
    if not (wanted := set(telling[-_MOST_WORDS:])):
        return []
    # The stored words include the FAA's own, which a DAH could otherwise feel for.
    seen = (Left("description", _LONGEST), "airplane_models", "reference")
    words = F("search") if user.is_faa else SearchVector(*seen, config="english")
    query = SearchQuery(
        " | ".join(f"'{each}'" for each in wanted), config="simple", search_type="raw"
    )
    if user.is_faa:
        found = found.filter(merged_into=None)
    nearest = found.alias(words=words).filter(words=query)
    nearest = nearest.order_by(SearchRank(F("words"), query).desc(), "-pk")[:_WEIGHED]
    scores = {
        pk: len(shared) / math.log(10 + len(theirs))
        for pk, theirs in nearest.values_list("pk", _words(words))
        if len(shared := wanted.intersection(theirs)) >= min(2, len(wanted))
    }
    near = [pk for pk in scores if scores[pk] >= max(scores.values()) / 2]
    best = sorted(near, key=lambda pk: (-scores[pk], -pk))[:SHOWN]
    rows = Condition.objects.defer("search").in_bulk(best or [0])
    return [rows[pk] for pk in best]


def text_of(condition: Condition) -> str:
    return f"{condition.title}\n{condition.airplane_models}\n{condition.description}"


def _words(vector: F | Func) -> Func:
    return Func(vector, function="tsvector_to_array", output_field=ArrayField(TextField()))
