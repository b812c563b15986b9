"""The program that the risk values assume, whatever the recommendation says in words."""

from analyses.reports.part1 import actions_of
from analyses.reports.reading.evidence import Evidence, listed

_CAAM = (
    r"^simulation\.((shop_)?inspection\.(first_in|interval|from_age|pod$)|replace_at_shop_visit)"
    r"|^(?!simulation\.candidates).*(forced_removal\.|mtbf\.control_|forecast\.control_)"
)


def actions(evidence: Evidence) -> list[tuple[str, str]]:
    """Each action's title, and what it is."""
    results, document = evidence.results, evidence.document
    if results["method"] == "caam":
        words = evidence.in_words(evidence.given(_CAAM)) or "As given under Inputs"
        return [("Control program", f"{words}.")] if results["control_program"] else []
    found = []
    for group in actions_of(results):
        key = "interim_action" if group["title"] == "Interim action" else "control_program"
        name = document[key].get("name")
        terms = listed([each for each in group["variables"] if each["symbol"] != "DA_R"])
        found.append((group["title"], f"{name}; " * bool(name) + f"{terms}."))
    return found
