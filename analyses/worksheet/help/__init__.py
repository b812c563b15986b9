"""A sentence of help, and an example, for each field of a worksheet.

Each module's `HELP` has `(sentence, example)` under the end of a field's path, without row numbers.
The longest end wins, so `lead_days` serves every action and `chain.p` only a link. An example must
be something that the field takes. A field may instead carry its own, as `Field(help=...)`.
"""

from functools import cache

from analyses.record import dotted_paths
from analyses.worksheet.help import caam, shared, taram
from analyses.worksheet.layout import Field

Help = tuple[str, str]


def help_for(method: str, name: str, field: Field) -> Help | None:
    if field.help:
        return field.help
    parts = [part for part in name.split(".") if not part.isdecimal()]
    return _found(method == "caam", dotted_paths.join(*parts, field.key * field.key.isdecimal()))


@cache
def _found(is_caam: bool, path: str) -> Help | None:
    table = shared.HELP | (caam.HELP if is_caam else taram.HELP)
    parts = path.split(".")
    ends = (".".join(parts[start:]) for start in range(len(parts)))
    return next((table[end] for end in ends if end in table), None)
