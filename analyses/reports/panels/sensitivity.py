"""The sensitivity study (TARAM Handbook 5.7.2; AC 39-8A 10.6)."""

from collections.abc import Iterator

from analyses.engine.caam.assessment import tightest_level
from analyses.engine.results import Results
from analyses.models import Version
from analyses.reports.charts.tornado import tornado_chart, tornado_words
from analyses.reports.panels import Panel, Picture
from analyses.reports.words import verdicts_by_key

ORDER = 50
_IN_THE_BRIEF = 4
_COLUMNS = 4


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if not (rows := results.get("sensitivity")):
        return
    judged = verdicts_by_key(results)
    columns = [verdict for key, verdict in judged.items() if key in rows[0]["ranges"]]
    keys, tables = ["total_fleet_risk", "individual_risk"], [columns]
    if results["method"] == "caam":
        # Of its many values: the level that binds first, and any other whose verdict changes.
        level, program = tightest_level(results)[-1], results["control_program"]
        second = "control_program_risk_factor" if program else "days_60_per_flight"
        keys = [f"uncorrected_risk_factor_{level}", f"{second}_{level}"]
        changed = {k for row in rows for k, own in row["ranges"].items() if own["changes_verdict"]}
        shown = [each for each in columns if each["key"] in {*keys, *changed}]
        tables = [shown[at : at + _COLUMNS] for at in range(0, len(shown), _COLUMNS)]
    charted = [judged[key] for key in keys]

    def picture(count: int) -> Picture:
        left_out = f" The {count} widest are drawn." if count < len(rows) else ""
        words = tornado_words(rows, judged, keys[0]) + left_out
        return Picture(tornado_chart(rows[:count], charted), words)

    yield Panel(
        "sensitivity",
        "Sensitivity study",
        "studies",
        lambda: {
            "picture": picture(len(rows)),
            "rows": rows,
            "tables": tables,
            "is_caam": results["method"] == "caam",
        },
        "10.6" if results["method"] == "caam" else "5.7.2",
        brief=lambda: picture(_IN_THE_BRIEF),
    )
