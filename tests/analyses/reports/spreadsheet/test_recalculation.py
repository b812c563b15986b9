"""LibreOffice works out each workbook, which is the method written a second time."""

import copy
from functools import cache

import pytest

from analyses.engine import compute, parse
from analyses.record import dotted_paths
from analyses.reports.spreadsheet.workbook import Cover, workbook
from tests.support.files import CASES, case
from tests.support.spreadsheet_files import ELEVEN_LINKS, OPTIONS
from tests.support.spreadsheets import cells, changed, exported, named, opened, recalculated
from tests.support.taram_files import close

NAMES = [
    f.name.split(".")[0] for f in sorted(CASES.glob("*.expected.json")) if "caam" not in f.name
]
FAULTS = {f.stem: case(f"verdicts/{f.stem}") for f in sorted(CASES.glob("verdicts/*.json"))}
FILES = {name: case(name) for name in NAMES} | OPTIONS | {"eleven links": ELEVEN_LINKS}
FILES |= {name: file for name, file in FAULTS.items() if file["method"] != "caam"}
VARIED = [
    "every constant-rate option",
    "every wear-out option",
    "values by period",
    "forecast",
    "lognormal past its hump",
    "rank regression",
    "inspections, then a modification",
    "POD curve",
]
# Their results from engine 1.0.0 are kept in `cases/engine-1`.
EARLIER = ["latent-link", "interim-only-second-accident", "rci-end-of-program"]
HALF_THE_MTCP = case("handbook-c1.expected")["mtcp_days"] / 2
# By name: the file, and the cells that are changed in its workbook.
CHANGES = {
    "rate doubled": ("handbook-c1", {"frequency_rate": 2.08e-6}),
    "searched again": ("handbook-c1", {"frequency_rate": 2.08e-6, "mtcp_found": HALF_THE_MTCP}),
    "more occupants": ("handbook-c1", {"fleet1_exposed_occupants": 200}),
    "crack found": ("Weibayes, no cracks", {"Airplanes 1!H6": "cracked"}),
    "stale fit": ("likelihood", {"Airplanes 1!D5": 12_000}),
    "text for a number": ("gamma", {"Airplanes 1!F5": "six"}),
    "overdue": ("gamma", {"fleet1_retirement_years": 5}),
}


def varied(document):
    """The file with nearly every number a little smaller, each by its own share."""
    document = copy.deepcopy(document) | {"sensitivity": []}
    for number, (path, value) in enumerate(list(dotted_paths.leaves(document))):
        counted = path.endswith(("production.airplanes", "observed_outcomes"))
        if type(value) in (int, float) and not counted:
            *groups, key = (int(part) if part.isdigit() else part for part in path.split("."))
            group = document
            for part in groups:
                group = group[part]
            group[key] = value * (0.9 + number % 9 / 100)
    return document


def inputs_of(content):
    book = opened(content)
    yellow = (cell for cell in cells(book) if cell.fill.fgColor.rgb == "FFFFF6D6")
    found = {f"{cell.parent.title}!{cell.coordinate}": cell.value for cell in yellow}
    searched = [name for name in book.defined_names if name.endswith("mtcp_found")]
    return found | {name: named(book, name).value for name in searched}


@cache
def results_of(name, change=dict):
    return compute(change(FILES[name]), studies=False)


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    made = {name: exported(document, results_of(name)) for name, document in FILES.items()}
    for name in VARIED:
        other = exported(varied(FILES[name]), results_of(name, varied))
        made[f"varied {name}"] = changed(made[name], inputs_of(other))
    for name, (file, values) in CHANGES.items():
        made[name] = changed(made[file], values)
    for name in EARLIER:
        cover = Cover("DRAFT", "Test", engine="1.0.0")
        made[f"earlier {name}"] = workbook(parse(FILES[name]), case(f"engine-1/{name}"), cover)
    return recalculated(made, tmp_path_factory.mktemp("office"))


def result(book, key, column=0):
    """A row of the summary: by formula at 0, its check at 4, guideline at 5 and side at 6."""
    return book.value(f"result_{key.replace('.', '_')}", column)


def assert_agrees(book, results):
    if last_day := results.get("control_individual_risk_last_day"):
        assert result(book, "control_individual_risk_last_day") == close(last_day)
    for verdict in results["verdicts"]:
        key = verdict["key"]
        if isinstance(results.get(key), dict):
            for basis, value in results[key].items():
                assert result(book, f"{key}.{basis}") == close(value), key
            key += f".{verdict['basis']}"
        elif verdict["value"] is not None:
            # Under inspections, the engine takes the top of a lognormal hazard's hump as missed.
            inspected = key == "residual_individual_risk" and "most_inspections" in results
            assert result(book, key) == close(verdict["value"], 1e-3 if inspected else 1e-9), key
        elif f"result_{key}" in book.names:
            assert result(book, key) == "none", key
        if key.endswith("control_individual_risk") and verdict["guideline"]:
            key += "_passenger" * (f"result_{key}_passenger" in book.names)
        if verdict["guideline"]:
            assert result(book, key, 5) == close(verdict["guideline"]), key
            assert result(book, key, 6) == verdict["side"], key


@pytest.mark.parametrize("name", NAMES)
def test_the_cases_give_their_expected_values(books, name):
    for key, value in dotted_paths.leaves(case(f"{name}.expected")):
        if isinstance(value, int | float):
            assert result(books[name], key) == close(value, 1e-8), key


@pytest.mark.parametrize(
    ("name", "key", "value", "side"),
    [
        ("latent-link", "individual_risk", 1.5e-6, "above"),
        ("latent-link", "control_individual_risk", 1.5e-6, "above"),
        ("latent-average", "individual_risk", 1e-5, "above"),
        ("basis-mixed", "control_fleet_risk.fatalities", 4.39, "above"),
        ("basis-mixed", "mtcp_days", 624, None),
        ("interim-only-second-accident", "interim_control_fleet_risk.fatalities", 1.54, "above"),
        ("interim-flag-final", "interim_control_fleet_risk.fatalities", 0.405, "below"),
        ("interim-flag-final", "control_fleet_risk.fatalities", 1.23, "below"),
        ("rci-end-of-program", "control_individual_risk_last_day", 1.39e-6, None),
    ],
)
def test_values_worked_by_hand_come_out(books, name, key, value, side):
    assert (result(books[name], key), result(books[name], key, 6)) == (close(value, 4e-3), side)


@pytest.mark.parametrize("name", FILES)
def test_formulas_agree_with_the_engine(books, name):
    book = books[name]
    assert_agrees(book, results_of(name))
    assert book.value("overall_check") == "agrees"
    wrong = ("differs", "fails", "not calculated")
    assert not [text for text in book.texts() if text.startswith(("#", "Err:")) or text in wrong]


@pytest.mark.parametrize("name", VARIED)
def test_every_changed_input_flows_through(books, name):
    book = books[f"varied {name}"]
    assert_agrees(book, results_of(name, varied))
    assert book.value("overall_check") == "differs"


def test_a_changed_rate_doubles_the_risk_and_withdraws_the_mtcp(books):
    book, key = books["rate doubled"], "total_fleet_risk.weighted_events"
    risk = case("handbook-c1.expected")["total_fleet_risk"]["weighted_events"]
    assert result(book, key) == close(2 * risk)
    assert (result(book, key, 1), result(book, key, 4)) == (close(risk), "differs")
    assert result(book, "mtcp_days") == "search again"
    assert result(books["searched again"], "mtcp_days") == close(HALF_THE_MTCP)


def test_the_guideline_follows_a_changed_basis(books):
    book = books["more occupants"]
    assert result(book, "total_fleet_risk.weighted_events", 5) == "not the basis"
    assert [result(book, "total_fleet_risk.fatalities", n) for n in (5, 6)] == [3, "above"]


@pytest.mark.parametrize(
    ("name", "key", "today", "stored", "check"),
    [
        (EARLIER[0], "individual_risk", 1.5e-6, close(3e-9, 4e-3), "differs"),
        (EARLIER[1], "interim_control_fleet_risk.fatalities", 1.54, "not stored", None),
        (EARLIER[2], "control_individual_risk_last_day", 1.39e-6, "not stored", None),
    ],
)
def test_an_earlier_engines_values_stand_beside_todays(books, name, key, today, stored, check):
    found = [result(books[f"earlier {name}"], key, column) for column in (0, 1, 4)]
    assert found == [close(today, 4e-3), stored, check]


def test_a_new_finding_is_fitted_again(books):
    # One crack, and each other airplane by its affected share of 0.3.
    eta = (31_000**4 + 0.3 * (5_000**4 + 20_000**4 + 40_000**4)) ** 0.25
    assert result(books["crack found"], "life.eta") == close(eta)


@pytest.mark.parametrize("name", ["stale fit", "overdue", "text for a number"])
def test_no_number_is_shown_where_it_would_be_wrong(books, name):
    for key in ("total_fleet_risk.fatalities", "individual_risk", "control_individual_risk"):
        assert [result(books[name], key, n) for n in (0, 4)] == ["no result", "differs"]
    assert {"#N/A", "#VALUE!"} & books[name].texts()
