from collections.abc import Iterator
from typing import Any

from django.db import migrations

from taram_site import searching


def texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from texts(each)


def index_again(apps: Any, schema_editor: Any) -> None:
    analyses = apps.get_model("analyses", "Analysis").objects
    heads = analyses.exclude(head=None).values_list("pk", "head__subject", "head__document")
    for pk, subject, document in heads.iterator(chunk_size=200):
        text = "\n".join(texts([subject, document | {"guidelines": None}]))
        analyses.filter(pk=pk).update(search=searching.vector(text))


class Migration(migrations.Migration):
    dependencies = [("analyses", "0002_provenance")]
    operations = [migrations.RunPython(index_again, migrations.RunPython.noop)]
