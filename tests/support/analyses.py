"""Analyses for tests, made through the real services."""

from analyses.record import part2
from analyses.record.versions import create_analysis, save_version
from analyses.worksheet.sheet import Sheet
from tests.support.files import case


def justified(document):
    """The file with every row of Part 2 filled in."""
    rows = {
        row.key: {
            "source": f"Source of {row.key}",
            "assumptions": f"About {row.key}",
            "confidence": "high",
        }
        for row in part2.rows_of(document)
    }
    return document | {"part2": rows}


def analysis_of(user, name="handbook-c1", **changes):
    """A draft of a case, complete enough to submit."""
    return create_analysis(actor=user, document=justified(case(name) | changes)).analysis


def resave(user, analysis, reason="", **changes):
    """Save the latest version again, with some top-level keys changed."""
    analysis.refresh_from_db()
    latest = analysis.latest
    version = save_version(
        actor=user,
        analysis=analysis,
        document=latest.document | changes,
        base=latest.number,
        reason=reason,
    )
    analysis.refresh_from_db()
    return version


def form_of(user, analysis):
    """What the browser would post for the latest version, untouched."""
    analysis.refresh_from_db()
    latest = analysis.latest
    typed = Sheet.of(user, analysis, latest.document, base=str(latest.number)).typed
    return dict(typed)
