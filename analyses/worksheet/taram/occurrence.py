"""How often the condition occurs: a frequency, or a life model and ND."""

from analyses.worksheet.layout import (
    Field,
    Line,
    More,
    Node,
    Note,
    Option,
    Part2,
    Picker,
    Section,
    Switch,
)
from analyses.worksheet.taram.periods import by_period

_UNIT = Field(
    "frequency.unit",
    "Unit",
    "choice",
    paragraph="6.5",
    choices={"hours": "Flight hours", "cycles": "Flight cycles", "days": "Days"},
)
_RATE = Field("frequency.rate", "Frequency", symbol="F", unit="per unit", paragraph="6.10")
_COUNTED = [
    Field("frequency.events", "Events to date", paragraph="6.10.1", blank="0 counts as 0.693"),
    Field("frequency.exposure", "Fleet exposure to date", unit="in that unit"),
]
_RARE: list[Node] = [
    Field("frequency.assume_one_event", "With no events, assume 1 in place of 0.693", "flag"),
    Field(
        "frequency.always_present_trigger",
        "Always-present condition: the other event whose frequency this is",
        "text",
        paragraph="6.10.2",
        wide=True,
    ),
    Note("Give latency and MEL times in the frequency's unit."),
    Line(
        [
            Field(
                "frequency.latent_time", "Longest latency", symbol="T_latent", paragraph="6.10.3.1"
            ),
            Field("frequency.mel.max_time", "Longest on MEL", symbol="T_MEL", paragraph="6.10.3.2"),
            Field("frequency.mel.probability", "Share dispatched", symbol="P_MEL"),
            Field("frequency.mel.remaining_risk", "Risk left by the MEL procedure", blank="100%"),
        ]
    ),
    by_period("frequency.by_period", "F"),
    Line([Field("frequency.past_exposure", "Past exposure, for validation", paragraph="6.14.11")]),
]


def _frequency() -> list[Node]:
    return [
        Switch(
            "frequency",
            "Frequency from",
            [
                Option("rate", "A rate", [Line([_UNIT, _RATE])]),
                Option("events", "Events over exposure, or no events", [Line([_UNIT, *_COUNTED])]),
            ],
        ),
        More("Always present, latent, MEL, or F by period", _RARE),
    ]


OWN_FREQUENCY = More("Its own frequency", _frequency())
FREQUENCY = Section(
    "frequency", "Frequency of occurrence", [*_frequency(), Part2(["frequency"])], paragraph="6.10"
)

_FITS = {
    "weibayes": "Weibayes",
    "maximum_likelihood": "Maximum likelihood",
    "maximum_likelihood_3p": "Maximum likelihood, three parameters",
    "rank_regression": "Rank regression",
}

WEAR_OUT = Section(
    "life",
    "Wear-out",
    [
        Line([Field("not_detected", "Not detected", symbol="ND", paragraph="7.2")]),
        Note(
            "The life model is for sub-fleets that list their airplanes. With β alone, η comes "
            "from the findings by Weibayes. Ages and growth times are in the unit of age."
        ),
        Line(
            [
                Field(
                    "life.unit",
                    "Unit of age",
                    "choice",
                    paragraph="7.1.3",
                    choices={"cycles": "Flight cycles", "hours": "Flight hours", "days": "Days"},
                ),
                Field("life.beta", "Shape", symbol="β", paragraph="7.1.8.2"),
                Picker("slopes", "Or take β from the material", "defect_airplanes"),
            ]
        ),
        Line(
            [
                Field(
                    "life.growth_from_found",
                    "Growth, found to accident size",
                    paragraph="7.1.7",
                    blank="0",
                ),
                Field(
                    "life.growth_from_detectable", "Growth, detectable to accident size", blank="0"
                ),
                Field("life.gamma", "Shift", symbol="γ", paragraph="7.1.8.2", blank="0"),
            ]
        ),
        More(
            "Another fit, given parameters, or ND by period",
            [
                Line(
                    [
                        Field(
                            "life.distribution",
                            "Distribution",
                            "choice",
                            choices={"weibull": "Weibull", "lognormal": "Lognormal"},
                            blank="Default: Weibull",
                        ),
                        Field(
                            "life.fit",
                            "Fit to the findings (a full fit gives β too)",
                            "choice",
                            choices=_FITS,
                            blank="Default: the parameters given, else Weibayes",
                            wide=True,
                        ),
                    ]
                ),
                Line(
                    [
                        Field("life.eta", "Characteristic life", symbol="η", blank="From the fit"),
                        Field("life.mu", "Mean of ln(life)", symbol="μ"),
                        Field("life.sigma", "Deviation of ln(life)", symbol="σ"),
                    ]
                ),
                Field(
                    "life.assume_one_event", "With no cracks, assume 1 in place of 0.693", "flag"
                ),
                by_period("not_detected_by_period", "ND"),
            ],
        ),
        Part2(["not_detected", "defect_airplanes", "hazard"]),
    ],
    paragraph="7",
)
