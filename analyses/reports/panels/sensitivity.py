"""The sensitivity study (TARAM Handbook 5.7.2)."""

from collections.abc import Iterator

from analyses.engine.results import Results
from analyses.models import Version
from analyses.reports.charts.tornado import tornado_chart, tornado_words
from analyses.reports.panels import Panel, Picture
from analyses.reports.words import verdicts_by_key

ORDER = 50
_IN_THE_BRIEF = 4


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if results["method"] == "caam" or not (rows := results.get("sensitivity")):
        return
    judged = verdicts_by_key(results)
    charted = [judged["total_fleet_risk"], judged["individual_risk"]]

    def picture(count: int) -> Picture:
        left_out = f" The {count} widest are drawn." if count < len(rows) else ""
        words = tornado_words(rows, judged) + left_out
        return Picture(tornado_chart(rows[:count], charted), words)

    yield Panel(
        "sensitivity",
        "Sensitivity study",
        "studies",
        lambda: {
            "picture": picture(len(rows)),
            "rows": rows,
            "columns": [verdict for key, verdict in judged.items() if key in rows[0]["ranges"]],
        },
        "5.7.2",
        brief=lambda: picture(_IN_THE_BRIEF),
    )
