"""Open comments and the last return's findings, each with the values that it belongs beside."""

import re
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from analyses.models import Version
from analyses.record.dotted_paths import Document
from analyses.review.comments import targets_of
from analyses.review.models import Comment, Step
from analyses.review.records import review_record
from taram_site.accounts.models import User
from taram_site.compiled import compiled

# What tells one row of a list from another.
_IDENTITY = ("name", "input")


@dataclass(frozen=True)
class Remark:
    """`about` holds keys of `comments.targets_of`, and none where there is no such place."""

    about: list[str]
    text: str
    by: Comment | Step
    version_number: int

    @property
    def comment(self) -> Comment | None:
        return self.by if isinstance(self.by, Comment) else None


def remarks_for(user: User, version: Version, document: Document | None = None) -> list[Remark]:
    """All of it is deliberation. `document` is any typing on top of the version."""
    if not user.is_faa or version.analysis.organization_id:
        return []
    if not _remarked(version.analysis_id):
        return []
    record = review_record(version)
    returns = [] if record.decision else record.returns[-1:]
    said: list[Comment | Step] = [*returns, *record.open_comments]
    earlier = {each.version_id for each in said} - {version.pk}
    versions = Version.objects.select_related("result").in_bulk(earlier) | {version.pk: version}
    remarks = []
    for each in said:
        then = versions[each.version_id]
        for text, targets in _texts(each, then):
            now = (followed(key, then.document, document or version.document) for key in targets)
            remarks.append(Remark(list(filter(None, now)), text, each, then.number))
    return remarks


@compiled
def _remarked(analysis: int) -> QuerySet[Any]:
    """Whatever has neither a comment nor a finding is spared reading its review."""
    comments = Comment.objects.filter(version__analysis=analysis).order_by().values("pk")
    returns = Step.objects.filter(analysis=analysis).exclude(findings=[]).order_by().values("pk")
    return comments.union(returns, all=True)


def _texts(said: Comment | Step, version: Version) -> list[tuple[str, list[str]]]:
    if isinstance(said, Comment):
        return [(said.text, [said.target])]
    labels = {
        key: f"Part 2 › {label}" if key.startswith("part2:") else label
        for targets in targets_of(version).values()
        for key, label in targets.items()
    }
    return [(finding, named_in(finding, labels)) for finding in said.findings]


def named_in(finding: str, labels: dict[str, str]) -> list[str]:
    """A finding opens with a whole label and a colon, or with a part that only one label has."""
    opening = finding.casefold()
    if whole := [
        key for key, label in labels.items() if opening.startswith(f"{label.casefold()}:")
    ]:
        return whole
    head, colon, _ = opening.partition(":")
    partly = [key for key, label in labels.items() if colon and head.strip() in _parts(label)]
    # An input and its row of Part 2 are one subject.
    partly = [key for key in partly if not key.startswith("part2:")] or partly
    return partly if len(partly) == 1 else []


def _parts(label: str) -> set[str]:
    last = label.casefold().rpartition(" › ")[2]
    return {last, *re.split(r" \(|\)$", last)} - {""}


def followed(target: str, then: Document, now: Document) -> str:
    """The target as rows have since been added, removed or renamed. Empty if its row has gone."""
    kind, _, path = target.partition(":")
    if kind != "input":
        return target
    old: Any = then
    new: Any = now
    parts = path.split(".")
    for depth, part in enumerate(parts):
        if isinstance(old, list) and part.isdecimal() and int(part) < len(old):
            index = _row_now(int(part), old, new) if isinstance(new, list) else None
            if index is None:
                return ""
            parts[depth], old, new = str(index), old[int(part)], new[index]
        else:
            old, new = (each.get(part) if isinstance(each, dict) else None for each in (old, new))
    return f"input:{'.'.join(parts)}"


def _row_now(index: int, old: list[Any], new: list[Any]) -> int | None:
    before, after = ([_identity(row) for row in rows] for rows in (old, new))
    if after[index : index + 1] == [before[index]]:
        return index
    if after.count(before[index]) == 1:
        return after.index(before[index])
    was_edited = index < len(after) and len(after) >= len(before) and after[index] not in before
    return index if was_edited else None


def _identity(row: Any) -> Any:
    return next((row[key] for key in _IDENTITY if isinstance(row, dict) and key in row), row)
