"""How pages and PDFs write the engine's numbers and symbols."""

import math
import re
from functools import lru_cache
from html import escape
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from analyses.engine import results
from analyses.engine.results.time_limits import figure_for
from analyses.engine.taram.explain.words import number
from analyses.reports.reading.conclusion import leads
from analyses.reports.words import PRIORITY_SCALE
from taram_site.numbers import show_number

register = template.Library()

_SUBSCRIPT = re.compile(r"(?<![A-Za-z])([A-ZΣα-ωh][A-Z]{0,3})_([A-Za-z0-9]+)")
_ITEM = '<li>{} <span class="cite">{}</span> <span class="working">{}</span></li>\n'
_PARAGRAPH = '<p class="step">{} ({}): {}</p>\n'
# A gauge spans this many powers of ten on each side of the guideline.
_DECADES = 3
_WIDTH = 180
_TICKS = "".join(f"M{i * _WIDTH // (2 * _DECADES)} 5v6" for i in range(2 * _DECADES + 1))
_GAUGE = (
    f'<svg class="gauge {{side}}" viewBox="-6 0 {_WIDTH + 12} 16" aria-hidden="true">{{title}}'
    f'<path d="M0 8H{_WIDTH}{_TICKS}" stroke="#8793a0"/>'
    f'<path d="M{_WIDTH // 2} 0v16" stroke="#1b2733" stroke-width="2"/>'
    '<circle cx="{x}" cy="8" r="5" fill="currentColor"/></svg>'
)


@register.filter
def figure(value: Any, guideline: float | None = None) -> str:
    """Three significant figures, or as many as show which side of the guideline a value is on."""
    if value is None or value == "":
        return "–"
    return value if isinstance(value, str) else results.figure(value, guideline or None)


@register.filter
def value_of(verdict: results.Verdict) -> str:
    value = verdict["value"]
    return "–" if value is None else figure_for(verdict["key"], value, verdict["guideline"] or None)


@register.simple_tag
def working(steps: list[results.Step] | None, key: str = "", run_in: bool = False) -> SafeString:
    """The steps to the verdict with this key, as a list or `run_in` as paragraphs.

    A page has hundreds, and is drawn at each pause in typing. A template takes five times as long.
    """
    markup, equals = (_PARAGRAPH, " = ") if run_in else (_ITEM, "<br>= ")
    lines = []
    for step in steps or ():
        sums = [symbol(step["formula"]), f"{equals}{escape(step['filled'])}" * bool(step["filled"])]
        if (value := step["value"]) is not None:
            sums += [f" = <strong>{figure_for(key, value)}</strong> {escape(step['unit'])}"]
        lines.append(markup.format(escape(step["label"]), escape(step["paragraph"]), "".join(sums)))
    return mark_safe("".join(lines) if run_in else f'<ol class="steps">{"".join(lines)}</ol>')


@register.filter
def in_full(value: Any) -> str:
    """With every digit before the point, since a rounded count, age or limit is another one."""
    return results.in_full(value) if isinstance(value, int | float) else figure(value)


@register.filter
def worked(value: Any) -> str:
    """As the working writes it, with enough figures to check a result on a calculator."""
    return number(value) if isinstance(value, int | float) else figure(value)


@register.filter
def note_of(verdict: results.Verdict) -> str:
    """A priority rating has no unit and no guideline, so its note gives its scale."""
    if verdict["key"] != "priority_rating" or verdict["value"] is None:
        return verdict["note"]
    return f"{verdict['note']} {PRIORITY_SCALE}".strip()


@register.filter
@lru_cache(maxsize=512)
def exact(value: float) -> str:
    """An input, with every digit that it has."""
    return show_number(value)


@register.filter
@lru_cache(maxsize=512, typed=True)
def symbol(text: str) -> SafeString:
    """`R_T` with its subscript lowered."""
    return mark_safe(_SUBSCRIPT.sub(r"\1<sub>\2</sub>", escape(str(text))))


@register.filter
def lookup(mapping: dict[str, Any] | None, key: str) -> Any:
    return mapping.get(key) if mapping else None


@register.filter
def label_in(verdict: results.Verdict, found: results.Results | None) -> str:
    """Beside an interim action's values, those of the control program are marked as final."""
    staged = found and any(row["key"].startswith("interim_") for row in found["verdicts"])
    final = staged and verdict["key"].startswith(("control_", "residual_"))
    return f"{verdict['label']} (final)" if final else verdict["label"]


@register.filter
def leading_first(verdicts: list[results.Verdict]) -> list[results.Verdict]:
    return sorted(verdicts, key=lambda each: not leads(each))


register.filter(leads)


@register.simple_tag
def gauge(verdict: results.Verdict, titled: bool = False) -> str:
    """A value on a logarithmic scale whose middle is its guideline, with a tick for each decade.

    A tagged PDF cannot hide it from a screen reader, so there it is `titled`.
    """
    value, guideline = verdict["value"], verdict["guideline"]
    if value is None or guideline is None:
        return ""
    decades = math.log10(value) - math.log10(guideline) if value > 0 else -math.inf
    x = _WIDTH / 2 * (1 + max(-1.0, min(1.0, decades / _DECADES)))
    return format_html(
        _GAUGE,
        side=verdict["side"],
        title=format_html("<title>Gauge: {}</title>", verdict["side"]) if titled else "",
        x=f"{x:.1f}",
    )
