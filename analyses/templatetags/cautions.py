"""How every page and PDF shows a caution. Each tag reads `notices` from the context."""

from typing import Any

from django import template
from django.utils.html import format_html, format_html_join

from analyses.engine.results import Notice
from analyses.record.cautions.notices import Caution, Notices, key_of
from analyses.record.cautions.of_version import notices_of

register = template.Library()
_MARK = ' <span class="tag caution-mark" title="{}">Caution {}</span>'


@register.simple_tag(takes_context=True)
def caution_marks(context: Any, key: str) -> str:
    """The numbers of the cautions that bear on a verdict, and a later engine's other finding."""
    if not (found := context.get("notices")):
        return ""
    cautions = [(each.notice["message"], each.number) for each in found.on(key)]
    marks = format_html_join("", _MARK, cautions) if cautions else ""
    if later := found.recomputed.get(key):
        return format_html('{} <span class="tag above">Recomputed: {}</span>', marks, later)
    return marks


# Without answers, so any reader of the version may see them.
register.filter("notices", notices_of)
register.filter("notice_key", key_of)


@register.filter
def under(notices: Notices | None, key: str) -> list[Caution]:
    """The cautions whose text belongs under a verdict, or with "" under none."""
    return notices.under(key or None) if notices else []


@register.filter
def once(notices: list[Notice]) -> list[Notice]:
    """Several sub-fleets may each earn the same words."""
    return list({each["message"]: each for each in notices}.values())


@register.filter
def not_on_page_1(notices: list[Notice]) -> list[Notice]:
    """The grounding prompt is printed with the 60-day test."""
    return [each for each in notices if each["code"] != "consider_grounding"]


@register.filter
def offered_field(notice: Notice) -> str:
    """Where the analyst should look once the offer is taken."""
    values = notice["offer"]["values"]
    return next((path for path, value in values.items() if value is not None), "")
