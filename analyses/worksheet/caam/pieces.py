"""Groups of fields that a CAAM file has in several places. `at` is the group's own path."""

from analyses.record.dotted_paths import join
from analyses.worksheet.common import POD_POINT
from analyses.worksheet.layout import Field, Line, More, Node, Note, Option, Rows, Switch


def switch(at: str, label: str, options: list[Option]) -> Switch:
    return Switch(at.replace(".", "_"), label, options)


def life(at: str, name: str) -> Switch:
    weibull = [
        Field(f"{at}.beta", f"{name} slope", symbol="β"),
        Field(f"{at}.eta", f"{name} scale", symbol="η", unit="cycles"),
        Field(f"{at}.gamma", f"{name} minimum", symbol="γ", unit="cycles", blank="0"),
    ]
    lognormal = [
        Field(f"{at}.mu", f"{name}, mean of ln cycles", symbol="μ"),
        Field(f"{at}.sigma", f"{name}, deviation of ln cycles", symbol="σ"),
    ]
    point = [Field("cycles", "Cycles"), Field("probability", "Share by then")]
    return switch(
        at,
        name,
        [
            Option.of("weibull", "Weibull", Line(weibull)),
            Option.of("lognormal", "Lognormal", Line(lognormal)),
            Option.of("fixed", "Fixed", Line.of(Field(f"{at}.cycles", name, unit="cycles"))),
            Option.of(
                "points",
                "Pairwise points",
                Note("Both columns rise, and the share runs from 0 to 1."),
                Rows(f"{at}.points", f"{name} point", point, columns=3),
            ),
        ],
    )


def population(at: str, blank: str = "") -> list[Node]:
    """`blank` is what an empty field falls back on."""
    ages = [Field("cycles", "Cycles since new"), Field("count", "Parts", "integer", blank="1")]
    listed = [
        Field(join(at, "airplanes"), "Fleet list", "airplanes", blank="None", wide=True),
        Field(join(at, "parts_per_row"), "Suspect parts per row", "integer", blank=blank),
        Field.choice(
            join(at, "list_unit"),
            "Ages from the list's",
            {"cycles": "Cycles", "hours": "Hours"},
            blank=blank or "Default: cycles",
        ),
    ]
    use = [
        Field(join(at, "cycles_per_day"), "Cycles per day", symbol="U", blank=blank),
        Field(join(at, "life_limit"), "Life limit", unit="cycles", blank=blank or "None"),
    ]
    return [
        Note("Type the suspect parts by age, take them from a fleet list, or both."),
        Rows(join(at, "parts"), "Age group", ages, columns=3),
        Line(listed),
        Line(use),
    ]


def detection(at: str, name: str) -> Switch:
    dual = Field(
        f"{at}.dual_independence", f"{name}, second look's independence", blank="One look only"
    )
    constant = Field(f"{at}.pod", f"{name}, probability of detection", symbol="POD")
    curve = Rows(f"{at}.pod_curve", f"Curve point ({name.lower()})", POD_POINT, columns=3)
    return switch(
        at,
        "Detection",
        [
            Option.of("constant", "Constant", Line.of(constant, dual)),
            Option.of("curve", "By crack size", curve, Line.of(dual)),
        ],
    )


def inspection(at: str, name: str, since: str) -> list[Node]:
    schedule = [
        Field(f"{at}.first_in", f"{name}, first in", unit=f"cycles from {since}"),
        Field(f"{at}.interval", f"{name}, then every", unit="cycles", blank="Only once"),
        Field(f"{at}.from_age", f"{name}, not before age", unit="cycles", blank="0"),
    ]
    return [Line(schedule), detection(at, name)]


def forced_removal(at: str) -> More:
    younger = {
        "exempt": "Exempt",
        "at_age": "Off at that age, or the deadline if later",
        "after_grace": "The same grace once they reach that age",
    }
    fields = [
        Field(f"{at}.above_cycles", "Remove parts at or above", unit="cycles", blank="0"),
        Field(f"{at}.within_cycles", "Remove within", unit="cycles from now"),
        Field.choice(
            f"{at}.younger_parts", "Younger parts", younger, blank="Default: exempt", wide=True
        ),
    ]
    return More.of("Forced removal (E.2.4)", Line(fields))
