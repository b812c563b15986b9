"""What a list and findings would do to a fleet, and doing it. All or nothing."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from fleets.importing.plausibility import against_earlier
from fleets.models import Data, DataFile, FindingSet, Fleet, Kind
from fleets.record import comparison, findings, snapshots
from fleets.record.errors import Refused
from fleets.record.findings import Findings, Remarks
from fleets.record.snapshots import Record
from taram_site.accounts.access import require
from taram_site.accounts.models import Role, User
from taram_site.audit.log import record
from taram_site.wording import counted, named

_LIST_WARNINGS = {
    "Removed": "This list lacks {} of snapshot {}. A retired airplane should stay listed, since "
    "its age counts in a life fit.",
    "Younger": "The hours or cycles of {} are lower than in snapshot {}. Check the columns.",
    "Back in service": "This list has {} in service that snapshot {} has as retired.",
}


@dataclass
class Plan(Remarks):
    """`airplanes` and `findings` are the whole new snapshot and finding set, or None.

    `surprising` says that an airplane vanished or grew younger.
    """

    airplanes: list[Record] | None = None
    list_file: DataFile | None = None
    findings: Findings | None = None
    findings_file: DataFile | None = None
    surprising: bool = False


@transaction.atomic
def import_files(
    *,
    actor: User,
    fleet: Fleet,
    files: Sequence[DataFile],
    condition_id: int | None = None,
    note: str = "",
    base: str | None = None,
) -> list[Data]:
    """An ASE's own import of `fleets.record.files.data_file`s. A DAH's go through a submission."""
    require(actor, Role.ASE)
    snapshots.refuse_stale(snapshots.lock(fleet), condition_id, base)
    planned = checked_plan(actor, fleet, condition_id, files)
    for file in files:
        file.records = []
        file.save()
    made = carry_out(actor, fleet, condition_id, planned, note)
    record(actor=actor, action="data.imported", subject=fleet, seals=[*files, *made])
    return made


def checked_plan(
    user: User, fleet: Fleet, condition_id: int | None, files: Sequence[DataFile]
) -> Plan:
    planned = plan(user, fleet, condition_id, files)
    if planned.errors:
        raise Refused(*planned.errors)
    return planned


def plan(user: User, fleet: Fleet, condition_id: int | None, files: Sequence[DataFile]) -> Plan:
    """Changes nothing. Its remarks tell only of data that this user may see."""
    planned = Plan()
    lists = [file for file in files if file.kind == Kind.LIST]
    with_findings = [file for file in files if file.finding_count]
    if len(lists) > 1 or len(with_findings) > 1:
        planned.errors.append("Give one fleet list, and the findings in one file only.")
        return planned
    tomorrow = timezone.localdate() + datetime.timedelta(days=1)  # Today, somewhere.
    if any(file.as_of and file.as_of > tomorrow for file in files):
        planned.errors.append("The date of the data is in the future.")
    if lists:
        _plan_list(user, fleet, lists[0], condition_id if with_findings else None, planned)
    if with_findings and condition_id is None:
        planned.errors.append(
            "Findings belong to a condition. Choose one, or set the finding column to Not used."
        )
    elif with_findings:
        _plan_findings(fleet, condition_id, with_findings[0], planned)
    elif lists and condition_id is not None:
        earlier = snapshots.newest_findings(fleet, condition_id)
        planned.warnings.append(
            "No findings were read. "
            + (f"The condition keeps its {earlier}." if earlier else "The condition has none for "
               "this fleet, so an analysis will count every airplane as not inspected.")
        )  # fmt: skip
    return planned


def carry_out(
    actor: User, fleet: Fleet, condition_id: int | None, planned: Plan, note: str = ""
) -> list[Data]:
    """Make the rows, for a service that holds the fleet's lock and will seal them."""
    made: list[Data] = []
    if planned.airplanes and (file := planned.list_file):
        earlier = snapshots.standing(fleet).values_list("figures", flat=True).first()
        figures = (earlier or {}) | file.figures
        figures.pop("summary", None)
        made.append(
            snapshots.make_snapshot(
                actor, fleet, planned.airplanes, figures, as_of=file.as_of, file=file, note=note
            )
        )
    if (new := planned.findings) and (file := planned.findings_file) and condition_id:
        columns = {"as_of": file.as_of, "file": file, "note": note, "pinned": sorted(new.pinned)}
        made.append(
            snapshots.make_findings(actor, fleet, condition_id, new.rows, new.unit, **columns)
        )
    return made


def earlier_findings(earlier: FindingSet, unit: str, remarks: Remarks) -> Findings:
    """A stored set, with an age for each finding where the list of its time gives one."""
    found = Findings(dict(earlier.findings), earlier.unit or unit, set(earlier.pinned))
    if not earlier.unit and earlier.count:
        remarks.warnings.append(
            f"The earlier findings came from an analysis file. Their ages are taken to be {unit}."
        )
    if earlier.ageless:
        pin_to_date(found, earlier.fleet, earlier.as_of, remarks)
    return found


def pin_to_date(found: Findings, fleet: Fleet, date: datetime.date, remarks: Remarks) -> None:
    """The last list up to the date gives an age no higher than the true one, which is cautious."""
    then = snapshots.lists_of(fleet).filter(as_of__lte=date).order_by("-as_of", "-number").first()
    if then and any(row.get("finding_age") is None for row in found.rows.values()):
        findings.pin(found, comparison.by_serial(then.airplanes), then.as_of, remarks)


def pinned_warnings(user: User, fleet: Fleet, serials: Sequence[str]) -> list[str]:
    """For airplanes whose listed age is being corrected: a finding may have taken the wrong one."""
    return [
        f"In condition {each.condition_id}, the age at inspection of {named(both)} was taken from "
        "a list, and does not follow this correction. Check those findings."
        for each in _newest_sets(user, fleet)
        if (both := sorted(set(serials).intersection(each.pinned)))
    ]


def _newest_sets(user: User, fleet: Fleet) -> QuerySet[FindingSet]:
    return snapshots.newest_sets(snapshots.visible_findings(user).filter(fleet=fleet).defer(None))


def _plan_list(
    user: User, fleet: Fleet, file: DataFile, renewed: int | None, planned: Plan
) -> None:
    """`renewed` is the condition whose findings are taken in along with the list."""
    planned.list_file, planned.airplanes = file, snapshots.split_findings(file.records)[0]
    planned.notes.append(f"A new snapshot of {counted(file.count, 'airplane')} as of {file.as_of}.")
    if (earlier := snapshots.lists_of(fleet).first()) is None:
        return
    before = comparison.by_serial(earlier.airplanes)
    # Findings refer to serials as the earlier list spelled them.
    spelling = {serial.casefold(): serial for serial in before}
    for row in planned.airplanes:
        row["serial"] = spelling.get(row["serial"].casefold(), row["serial"])
    after = comparison.by_serial(planned.airplanes)
    changes = comparison.changes(before, after)
    planned.surprising = "Removed" in changes or "Younger" in changes
    summary = ", ".join(f"{len(group):,} {kind.lower()}" for kind, group in changes.items())
    planned.notes.append(f"Against snapshot {earlier.number}: {summary or 'no change'}.")
    if file.as_of and file.as_of < earlier.as_of:
        planned.warnings.append(
            f"This list is dated before snapshot {earlier.number} of {earlier.as_of}, yet it will "
            "be offered to analyses as the newest."
        )
    for kind, text in _LIST_WARNINGS.items():
        if serials := [change.serial for change in changes.get(kind, ())]:
            planned.warnings.append(text.format(named(serials), earlier.number))
    days = (file.as_of - earlier.as_of).days if file.as_of else None
    if faster := against_earlier(before, after, days)["faster"]:
        planned.warnings.append(
            f"The hours or cycles of {named(faster)} have grown by more than can be flown since "
            f"snapshot {earlier.number}. Check the columns and the date."
        )
    if file.as_of == earlier.as_of:
        aged = [c.serial for group in changes.values() for c in group if c.changes_age]
        planned.warnings += pinned_warnings(user, fleet, aged)
    removed = [change.serial for change in changes.get("Removed", ())]
    for each in _newest_sets(user, fleet):
        _warn_of_findings(each, removed, each.condition_id == renewed, planned)


def _warn_of_findings(found: FindingSet, removed: list[str], renewed: bool, planned: Plan) -> None:
    if strays := [serial for serial in removed if serial in found.findings]:
        planned.warnings.append(
            f"Condition {found.condition_id} has findings on {named(strays)} missing from this "
            "list. Its analyses will refuse the list until they are added."
        )
    if found.ageless and not renewed:
        planned.warnings.append(
            f"Condition {found.condition_id} has {counted(found.ageless, 'finding')} with no age. "
            "With this list, an analysis will put them at the airplanes' new ages."
        )


def _plan_findings(fleet: Fleet, condition_id: int | None, file: DataFile, planned: Plan) -> None:
    if planned.airplanes and planned.list_file:
        airplanes, dated = comparison.by_serial(planned.airplanes), planned.list_file.as_of
    elif newest := snapshots.lists_of(fleet).first():
        airplanes, dated = comparison.by_serial(newest.airplanes), newest.as_of
    else:
        planned.errors.append("Findings are matched by serial, so the fleet needs a list first.")
        return
    assert file.as_of is not None and dated is not None
    rows = findings.matched(snapshots.split_findings(file.records)[1], list(airplanes), planned)
    found, before = Findings(rows, file.unit), 0
    if earlier := snapshots.newest_findings(fleet, condition_id):
        before = earlier.count
        old = earlier_findings(earlier, file.unit, planned)
        found = findings.joined(old, found, file.replaces, planned)
    if dated <= file.as_of:
        findings.pin(found, airplanes, dated, planned)
    else:
        pin_to_date(found, fleet, file.as_of, planned)
    planned.findings, planned.findings_file = found, file
    _describe_findings(found, file, before, planned)
    _check_ages(found, airplanes, dated, planned)


def _describe_findings(found: Findings, file: DataFile, before: int, planned: Plan) -> None:
    cracked = sum(row.get("finding") == "cracked" for row in found.rows.values())
    total = f"{cracked:,} cracked and {len(found.rows) - cracked:,} clean, ages in {found.unit}"
    how = "in place of" if file.replaces else "added to"
    earlier = f", {how} the earlier {before:,}" if before else ""
    planned.notes.append(f"{counted(file.finding_count, 'finding')}{earlier}. In all: {total}.")


def _check_ages(
    found: Findings, airplanes: dict[str, Record], dated: datetime.date, planned: Plan
) -> None:
    ageless, late = [], []
    for serial, row in found.rows.items():
        now = findings.age_of(airplanes.get(serial, {}), found.unit, dated)
        if row.get("finding_age") is None:
            ageless.append(serial)
        elif now is not None and row["finding_age"] > now:
            late.append(serial)
    if ageless:
        planned.warnings.append(
            f"No age at inspection is known for {named(ageless)}, and no list of that time gives "
            f"their {found.unit}. An analysis will use their age in whichever snapshot it takes."
        )
    if late:
        planned.warnings.append(
            f"The age at inspection of {named(late)} is above the {found.unit} in the list of "
            f"{dated}. Check the unit. If it is right, an analysis will need a newer list."
        )
