"""Each stored condition gets the owner and stage that its analyses give it. None is closed."""

from typing import Any

from django.db import migrations
from django.db.models import Max

from analyses.record.stages import Line, rank_of, stage_of, triage_day
from taram_site import searching


def adopt(apps: Any, schema_editor: Any) -> None:
    conditions = apps.get_model("analyses", "Condition").objects
    for condition in conditions.iterator(chunk_size=200):
        found = condition.analyses.filter(organization=None).order_by("pk")
        found = list(
            found.defer("search").annotate(decided_at=Max("versions__decision__created_at"))
        )
        lines = [Line(*(getattr(each, name) for name in Line._fields)) for each in found]
        # The first that still counts, or else the first.
        lead = min(found, key=lambda each: each.state == "withdrawn", default=None)
        # A DAH reads the title of its own report, and must not learn an FAA draft's from it.
        title = lead.title if lead and not condition.organization_id else ""
        texts = [title, condition.description, condition.airplane_models, condition.reference]
        texts += condition.outcomes.values_list("name", flat=True)
        conditions.filter(pk=condition.pk).update(
            title=title,
            owner_id=lead and lead.owner_id,
            due_on=None if lead else triage_day(urgent=False),
            stage=stage_of(lines, is_owned=bool(lead), is_closed=False),
            search=searching.vector("\n".join(texts)),
            **rank_of(lines),
        )


class Migration(migrations.Migration):
    dependencies = [("issues", "0001_initial"), ("review", "0002_cautions_and_rechecks")]
    operations = [migrations.RunPython(adopt, migrations.RunPython.noop)]
