"""What an ASE can do about each source that bars a share."""

from analyses.models import Version
from analyses.record import provenance
from analyses.record.holdings import Holding
from analyses.record.provenance import (
    CONDITION,
    DRAFT,
    FILE,
    FLEET,
    LIST,
    REPORT,
    REUSED,
    SUBMISSION,
)
from taram_site.accounts.models import Organization

_NEW_CONDITION = "Record a new condition in your own words and start an analysis under it"
_BY_KIND = {
    SUBMISSION: "Start a new analysis, and tick {holder} under “Leave out the submissions of”.",
    CONDITION: _NEW_CONDITION + ", or ask {reader} for data on that condition, which shows it.",
    LIST: "Pick another list in the worksheet, save, and share that version.",
    FLEET: "Start a new analysis without this fleet, or any that an import made from it.",
    DRAFT: "Start a new analysis that takes nothing from this draft: no copy, file or fleet.",
    FILE: "Share a version from before the file was attached, or start a new analysis without it.",
    REPORT: "Start a new analysis that is no follow-on, or share the version that was decided.",
}
_REUSED = "It came with a fleet's reused text. Start a new analysis, and tick “Start afresh”."
_WORDING = f"The condition has the words of an imported file. {_NEW_CONDITION}."
_MODELS = (
    "The condition took its “Affected models” from an imported file's sub-fleets. "
    "Change them, and start a new analysis."
)


def advised(
    version: Version, barred: list[Holding], reader: Organization
) -> list[tuple[Holding, str]]:
    grounds = provenance.shown_with(version)
    wording, models = provenance.behind_wording(version), provenance.behind_models(version)
    givers = Version.objects.filter(pk__in=[key for kind, key in grounds if kind == REUSED])
    reused = {source for each in givers for source in provenance.grounds(each)}
    found = []
    for each in barred:
        source = each.kind, each.key
        kind = each.kind if source in grounds else LIST
        if source in wording and kind != CONDITION:
            advice = _WORDING
        elif source in models:
            advice = _MODELS
        elif source in reused and kind not in (FLEET, LIST):
            advice = _REUSED
        else:
            advice = _BY_KIND[kind].format(holder=each.organization, reader=reader)
        is_listed = each.kind == FLEET and (LIST, each.key) in grounds
        if (like := grounds.get(source)) and not is_listed:
            advice = f"{provenance.resemblance(like)} {advice}"
        found.append((each, advice))
    return found
