"""Files that are sources of Part 2: taking them in, sealing them with a version, who has them."""

from collections.abc import Iterable

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Q, QuerySet, Sum

from analyses.engine import InputError
from analyses.models import Analysis, Version
from analyses.record import access, part2
from analyses.record.dotted_paths import Document
from analyses.source_files.models import Enclosure, SourceFile
from fleets.models import DataFile, FindingSet, Snapshot
from fleets.record import files
from taram_site.accounts.models import Organization, User
from taram_site.audit.log import record

MAX_BYTES = 20 * 2**20
#: Of all that is ever uploaded to one analysis, since nothing is deleted.
MAX_BYTES_IN_ALL = 200 * 2**20
MAX_FILES = 200


def visible_files(user: User) -> QuerySet[SourceFile]:
    """Until a version cites it, a file is seen only on the side that uploaded it."""
    if not (user.is_faa or user.is_dah):
        return SourceFile.objects.none()
    enclosed = Enclosure.objects.filter(version__in=access.visible_versions(user))
    own = Q(analysis__organization=None if user.is_faa else user.organization)
    return SourceFile.objects.filter(own | Q(pk__in=enclosed.values("file")))


def receive(
    *, actor: User, analysis: Analysis, file: UploadedFile | None, holder: str
) -> SourceFile:
    """A file as a request brings it. An ASE's `holder` is a DAH's id, or `none`."""
    if not access.may_edit(actor, analysis):
        raise PermissionDenied
    if file is None:
        raise InputError.at(("file",), "Choose a file.")
    _check_size(file.size or 0)
    said = None
    if actor.is_faa and holder != "none":
        is_id = holder.isascii() and holder.isdecimal() and len(holder) < 18
        if not (said := Organization.objects.filter(pk=holder).first() if is_id else None):
            message = "Say whose data the file holds: a DAH's id, or `none`."
            raise InputError.at(("holder",), message)
    name = file.name or ""
    return upload(actor=actor, analysis=analysis, name=name, content=file.read(), holder=said)


def _check_size(size: int) -> None:
    if not size:
        raise InputError.at(("file",), "The file is empty.")
    if size > MAX_BYTES:
        raise InputError.at(("file",), f"The file is over the limit of {MAX_BYTES >> 20} MB.")


@transaction.atomic
def upload(
    *, actor: User, analysis: Analysis, name: str, content: bytes, holder: Organization | None
) -> SourceFile:
    """`holder` is the DAH whose data an ASE says it is. Sending a file again changes nothing."""
    if not access.may_edit(actor, analysis):
        raise PermissionDenied
    _check_size(len(content))
    analysis = Analysis.objects.select_for_update(no_key=True).defer("search").get(pk=analysis.pk)
    if not analysis.is_open_for_editing:
        raise InputError.at(("file",), "The analysis cannot be edited in its present state.")
    read = files.attachment(name=name, content=content)
    holder = actor.organization if actor.is_dah else _holder(read.sha256, holder)
    kept = analysis.source_files.all()
    if same := kept.filter(sha256=read.sha256, organization=holder).first():
        return same
    total = kept.aggregate(size=Sum("size", default=0))["size"] + read.size
    if total > MAX_BYTES_IN_ALL or kept.count() >= MAX_FILES:
        limit = f"{MAX_FILES} files, of {MAX_BYTES_IN_ALL >> 20} MB in all"
        raise InputError.at(("file",), f"An analysis takes at most {limit}.")
    made = SourceFile.objects.create(
        analysis=analysis,
        name=read.name,
        content=content,
        size=read.size,
        sha256=read.sha256,
        organization=holder,
        created_by=actor,
    )
    record(actor=actor, action="source_file.uploaded", subject=made, seals=[made], name=made.name)
    return made


def cited(user: User, document: Document) -> list[SourceFile]:
    """The rows that the file's sources name. One that the user may not have is as if unknown."""
    digests = {each.file for each in part2.shared_sources(document) if each.file}
    return list(visible_files(user).filter(sha256__in=digests)) if digests else []


def enclose(version: Version, found: Iterable[SourceFile]) -> list[Enclosure]:
    """For the save to seal. Of rows with the same bytes, the analysis's own gives the name."""
    ranked = sorted(found, key=lambda each: each.analysis_id == version.analysis_id)
    chosen = {each.sha256: each for each in ranked}
    return [Enclosure.objects.create(version=version, file=each) for each in chosen.values()]


def sources_of(version: Version) -> list[tuple[part2.SharedSource, SourceFile | None]]:
    """Each shared source, with its file where that was sealed with the version."""
    shared = part2.shared_sources(version.document)
    held: dict[str, SourceFile] = {}
    if any(each.file for each in shared):
        enclosed = SourceFile.objects.filter(enclosures__version=version)
        held = {each.sha256: each for each in enclosed}
    return [(each, held.get(each.file)) for each in shared]


def _holder(sha256: str, said: Organization | None) -> Organization | None:
    """Bytes that the record knows as a DAH's stay that DAH's, whatever is said of them."""
    same = {"sha256": sha256}
    read = {"file__sha256": sha256}
    known = {
        *DataFile.objects.filter(**same).values_list("submission__organization", flat=True),
        *Snapshot.objects.filter(**read).values_list("fleet__organization", flat=True),
        *FindingSet.objects.filter(**read).values_list("fleet__organization", flat=True),
    }
    for model in (SourceFile, apps.get_model("issues.Attachment")):
        known |= set(model.objects.filter(**same).values_list("organization", flat=True))
    holders = Organization.objects.filter(pk__in=known - {None})
    if said and holders and said not in holders:
        raise InputError.at(("holder",), f"The record has this file as the data of {holders[0]}.")
    return said or holders.first()
