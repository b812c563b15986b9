"""Reads a file of fault trees. Its content decides the format, never its name."""

import re

from analyses.trees.drafts import Draft, UnreadableTree
from analyses.trees.open_psa import read_open_psa
from fleets.importing.formats.encoding import decode
from fleets.importing.reading import UnreadableFile

MAX_BYTES = 5 * 2**20
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_TABLE_MARKUP = re.compile(r"<(?:\w+:)?(?:html|table|workbook)\b", re.I)


def read_trees(content: bytes) -> Draft:
    """Raises `UnreadableTree`. `Draft.chosen` then gives one tree."""
    if len(content) > MAX_BYTES:
        raise UnreadableTree(f"The file is larger than the limit of {MAX_BYTES // 2**20} MB.")
    if not content.strip():
        raise UnreadableTree("The file is empty.")
    if not content.startswith(_WORKBOOKS):
        try:
            text = decode(content, None)[0]
        except UnreadableFile as error:
            cause = str(error).partition(". ")[0]
            raise UnreadableTree(f"{cause}. Send Open-PSA XML in UTF-8, CSV or xlsx.") from None
        is_table = "<opsa-mef" not in text and _TABLE_MARKUP.search(text, 0, 4096)
        if text.lstrip().startswith("<") and not is_table:
            # Space before the declaration is moved past it, which keeps the lines' numbers.
            return read_open_psa(re.sub(r"\A(\s+)(<\?xml[^>]*>)", r"\2\1", text))
    from analyses.trees.table import read_table

    return read_table(content)
