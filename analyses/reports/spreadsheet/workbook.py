"""An analysis and its stored results, as the bytes of a workbook."""

import io
from dataclasses import dataclass, field

from analyses.engine import ENGINE_VERSION
from analyses.engine.results import TaramResults
from analyses.engine.taram.schema import TaramAnalysis
from analyses.record.cautions.notices import Notices
from analyses.reports.spreadsheet import sheets
from analyses.reports.spreadsheet.book import Book, TooLarge
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.conditions import tested_count
from analyses.reports.spreadsheet.method.fleet_risk import Worksheet
from analyses.reports.spreadsheet.method.values import Values
from analyses.reports.spreadsheet.summary import summary
from analyses.reports.spreadsheet.writer import writing

MAX_AIRPLANES = 10_000
# Sub-fleets × outcomes × combinations of special conditions.
MAX_FLIGHT_RISKS = 10_000


@dataclass(frozen=True)
class Cover:
    """What the workbook says of its version. Each row of `part2` has the five columns of Part 2."""

    mark: str
    reference: str
    facts: dict[str, str] = field(default_factory=dict)
    part2: list[tuple[str, ...]] = field(default_factory=list)
    engine: str = ENGINE_VERSION  # of the stored results
    notices: Notices | None = None  # where the version has more than its results give


def workbook(analysis: TaramAnalysis, results: TaramResults, cover: Cover) -> bytes:
    """Raises `TooLarge` before any work is done."""
    _refuse_too_large(analysis)
    book, target = Book(), io.BytesIO()
    groups = Values(Worksheet(Given(book, analysis), results)).groups()
    notices = cover.notices or Notices.of(results["verdicts"], results["warnings"])
    warnings = [notice["message"] for notice in notices.unweighed]
    with writing(target, cover.mark, cover.reference) as file:
        facts = cover.facts | _earlier(cover)
        summary(file, book, analysis.title, facts, groups, warnings, notices.cautions)
        sheets.inputs(file, book)
        sheets.working(file, book)
        for table in book.tables:
            sheets.table(file, table)
        texts = {"Condition under study": analysis.condition}
        sheets.part2(file, cover.part2, texts | {"Recommendation": analysis.recommendation})
    return target.getvalue()


def _earlier(cover: Cover) -> dict[str, str]:
    if cover.engine == ENGINE_VERSION:
        return {}
    return {
        "Formulas and stored values may differ": (
            f"The formulas are today's method, that of engine {ENGINE_VERSION}. The stored values "
            f"came from engine {cover.engine}, and remain the record. Each guideline and side "
            "below is that of the formula. Save a new version to bring the record up to date."
        )
    }


def refuse_too_many_airplanes(airplanes: int) -> None:
    if airplanes > MAX_AIRPLANES:
        raise TooLarge(
            f"This version has {airplanes:,} airplanes. A spreadsheet holds up to "
            f"{MAX_AIRPLANES:,}, future production included."
        )


def _refuse_too_large(analysis: TaramAnalysis) -> None:
    fleets = analysis.subfleets
    planned = sum(fleet.production.airplanes for fleet in fleets if fleet.production)
    refuse_too_many_airplanes(planned + sum(len(fleet.airplanes or ()) for fleet in fleets))
    risks = len(fleets) * len(analysis.outcomes) * 2 ** tested_count(analysis)
    if risks > MAX_FLIGHT_RISKS:
        raise TooLarge(
            f"Its sub-fleets, outcomes and combinations of special conditions give {risks:,} "
            "individual risks to compare, latent and MEL failures included. A spreadsheet holds "
            f"up to {MAX_FLIGHT_RISKS:,}."
        )
