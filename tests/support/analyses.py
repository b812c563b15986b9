"""Analyses for tests, made through the real services."""

from unittest import mock

from analyses.record import part2, versions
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


def with_long_part2(user, lines=25_000):
    """A version with so many lines in each field of Part 2, as release 0.1.0 would have stored."""
    prepare, text = versions._prepare, "a\n" * lines

    def lengthened(*arguments, **options):
        document, *rest = prepare(*arguments, **options)
        for row in document["part2"].values():
            row.update(source=text, assumptions=text)
        return document, *rest

    with mock.patch.object(versions, "_prepare", lengthened):
        return analysis_of(user).latest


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
