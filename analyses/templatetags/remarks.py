"""Puts a review's comments and findings beside their values, on any page of a version."""

from html import escape
from typing import Any

from django import template
from django.utils.safestring import SafeString

from analyses.review import comments, rules
from analyses.review.models import Decision
from analyses.review.remarks import remarks_for

register = template.Library()


@register.filter
def as_options(labels: dict[str, str]) -> SafeString:
    """There is one for every input, and a template's loop takes ten times as long."""
    return SafeString(
        "".join(f'<option value="{escape(k)}">{escape(v)}</option>' for k, v in labels.items())
    )


@register.inclusion_tag("analyses/review/remarks.html", takes_context=True)
def remarks(context: template.Context, *, with_form: bool = False) -> dict[str, Any]:
    """`with_form` is for a page that has no form for a comment of its own."""
    user, version = context["user"], context["version"]
    analysis = version.analysis
    may_comment = (
        with_form
        and analysis.head_id == version.pk
        and rules.allows(user, rules.Case(analysis), rules.COMMENT)
        # While comments are open, only a version of an earlier revision can have been decided.
        and (
            version.revision == analysis.revision
            or not Decision.objects.filter(version=version).exists()
        )
    )
    return {
        "is_shown": user.is_faa and not analysis.organization_id,
        "version": version,
        "tab": context.get("tab"),
        "remarks": remarks_for(user, version, context.get("typed_document")),
        "targets": comments.targets_of(version, context.get("listed_inputs"))
        if may_comment
        else None,
        "csrf_token": context.get("csrf_token"),
    }
