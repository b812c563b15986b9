"""How often the condition occurs: a frequency, or a life model and ND."""

from functools import partial

from analyses.worksheet.common import age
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

_time = partial(Field, unit_in="frequency.unit")
_UNIT = Field.choice(
    "frequency.unit",
    "Unit",
    {"hours": "Flight hours", "cycles": "Flight cycles", "days": "Days"},
    paragraph="6.5",
)
_RATE = Field("frequency.rate", "Frequency", symbol="F", unit="per unit", paragraph="6.10")
_COUNTED = [
    Field("frequency.events", "Events to date", paragraph="6.10.1", blank="0 counts as 0.693"),
    _time("frequency.exposure", "Fleet exposure to date", unit="in that unit"),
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
    Note(
        "Give latency and MEL times in the frequency's unit. Individual risk takes the condition "
        "as present if ten or more flights carry it (6.14.5.3.3), which needs cycles per day."
    ),
    Line.of(
        _time("frequency.latent_time", "Longest latency", symbol="T_latent", paragraph="6.10.3.1"),
        _time("frequency.mel.max_time", "Longest on MEL", symbol="T_MEL", paragraph="6.10.3.2"),
        Field("frequency.mel.probability", "Share dispatched", symbol="P_MEL"),
        Field("frequency.mel.remaining_risk", "Risk left by the MEL procedure", blank="100%"),
    ),
    by_period("frequency.by_period", "F"),
    Line.of(_time("frequency.past_exposure", "Past exposure, for validation", paragraph="6.14.11")),
]


_FREQUENCY = (
    Switch.of(
        "frequency",
        "Frequency from",
        Option.of("rate", "A rate", Line.of(_UNIT, _RATE)),
        Option.of("events", "Events over exposure, or no events", Line.of(_UNIT, *_COUNTED)),
    ),
    More("Always present, latent, MEL, or F by period", _RARE),
)
OWN_FREQUENCY = More.of("Its own frequency", *_FREQUENCY)
FREQUENCY = Section.of(
    "frequency", "Frequency of occurrence", *_FREQUENCY, Part2(["frequency"]), paragraph="6.10"
)

_FITS = {
    "weibayes": "Weibayes",
    "maximum_likelihood": "Maximum likelihood",
    "maximum_likelihood_3p": "Maximum likelihood, three parameters",
    "rank_regression": "Rank regression",
}

WEAR_OUT = Section.of(
    "life",
    "Wear-out",
    Line.of(Field("not_detected", "Not detected", symbol="ND", paragraph="7.2")),
    Note(
        "The life model is for sub-fleets that list their airplanes. With β alone, η comes "
        "from the findings by Weibayes. Ages and growth times are in the unit of age."
    ),
    Line.of(
        Field.choice(
            "life.unit",
            "Unit of age",
            {"cycles": "Flight cycles", "hours": "Flight hours", "days": "Days"},
            paragraph="7.1.3",
        ),
        Field("life.beta", "Shape", symbol="β", paragraph="7.1.8.2"),
        Picker("slopes", "Or take β from the material", "defect_airplanes"),
    ),
    Line.of(
        age(
            "life.growth_from_found", "Growth, found to accident size", paragraph="7.1.7", blank="0"
        ),
        age("life.growth_from_detectable", "Growth, detectable to accident size", blank="0"),
        age("life.gamma", "Shift", symbol="γ", paragraph="7.1.8.2", blank="0"),
    ),
    Field(
        "life.hidden_damage",
        "The damage can stay hidden until an inspection",
        "flag",
        help=(
            "A crack then arose at some time since the last clean inspection, and an uninspected "
            "airplane tells nothing. Left off, ages are normalized as in 7.1.7.",
            "On for a crack under a doubler, which only eddy current finds",
        ),
    ),
    More.of(
        "Another fit, given parameters, or ND by period",
        Line.of(
            Field.choice(
                "life.distribution",
                "Distribution",
                {"weibull": "Weibull", "lognormal": "Lognormal"},
                blank="Default: Weibull",
            ),
            Field.choice(
                "life.fit",
                "Fit to the findings (a full fit gives β too)",
                _FITS,
                blank="Default: the parameters given, else Weibayes",
                wide=True,
            ),
        ),
        Line.of(
            age("life.eta", "Characteristic life", symbol="η", blank="From the fit"),
            Field("life.mu", "Mean of ln(life)", symbol="μ"),
            Field("life.sigma", "Deviation of ln(life)", symbol="σ"),
        ),
        Field("life.assume_one_event", "With no cracks, assume 1 in place of 0.693", "flag"),
        by_period("not_detected_by_period", "ND"),
    ),
    Part2(["not_detected", "defect_airplanes", "hazard"]),
    paragraph="7",
)
