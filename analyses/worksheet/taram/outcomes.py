"""Unsafe outcomes, their causal chains, and the conditions that raise individual risk."""

from analyses.worksheet.layout import Field, Line, More, Node, Note, Part2, Picker, Rows, Section
from analyses.worksheet.taram.periods import by_period

LINK_NAMES = r"^outcomes\.\d+\.chain\.\d+\.name$"
SUBFLEET_NAMES = r"^subfleets\.\d+\.name$"

_OUTLINE = """\
Loss of braking = AND
  Valve sticks = condition
  Backup lost = OR
    Pump fails = 1E-4
    Crew misses it = 1 in 20
    Monitor fails = latent 1E-5 for 3000"""

_LINK: list[Node] = [
    Line.of(
        Field("name", "Then this must happen", "text", wide=True),
        Field("p", "Probability", paragraph="6.11", cases="out_of"),
        Field("out_of", "Cases counted", blank="n, if typed k in n"),
    ),
    More.of(
        "Latent or MEL link",
        Note(
            "In place of a probability, one of these. Use hours or flights throughout. Individual "
            "risk takes the failure as present if ten or more flights carry it (6.14.5.3.3). To "
            "count them, give each sub-fleet's cycles per day: one without adds no flights."
        ),
        Line.of(
            Field("latent.rate", "Latent failure rate", symbol="λ", paragraph="6.11.4.1"),
            Field("latent.max_time", "Longest latency", symbol="T_latent"),
        ),
        Line.of(
            Field("mel.rate", "MEL failure rate", symbol="λ", paragraph="6.11.4.2"),
            Field("mel.max_time", "Longest time on MEL", symbol="T_MEL"),
            Field("mel.probability", "Share dispatched", symbol="P_MEL"),
            Field("mel.flight_time", "Length of a flight", symbol="T_f"),
        ),
    ),
    More.of(
        "Fault tree",
        Field(
            "tree",
            "Outline of the tree",
            "outline",
            paragraph="6.11.1.2",
            blank=_OUTLINE,
            help=(
                "In place of the probability: a line for each gate or event, indented under its "
                "gate. Gates are AND, OR, NOT, XOR or 2 of 3. One name is one event, in any tree.",
                "Pump fails = MEL 1E-4 for 100 dispatched 50% flight 2",
            ),
        ),
    ),
]

_OUTCOME: list[Node] = [
    Line.of(
        Field("name", "Unsafe outcome", "text", paragraph="6.4", wide=True),
        Field("fir", "Fatal injury ratio", symbol="FIR", paragraph="6.12"),
        Picker("injury_ratios", "Or take the FIR from the library", "outcomes"),
    ),
    Note(
        "CP is the product of the links, and 1 with none. Type 0.05, 5% or 1/20, or for cases that "
        "were counted 1 in 20."
    ),
    Rows("chain", "Link", _LINK),
    More.of(
        "Localized threat, incremental risk, or CP by period",
        Line.of(
            Field(
                "exposed_occupants",
                "Localized threat: occupants exposed",
                paragraph="5.5.5",
                blank="Everyone aboard",
            ),
            Field("without_condition.cp", "CP without the condition", paragraph="5.3"),
            Field("without_condition.fir", "FIR without the condition", paragraph="5.3"),
        ),
        by_period("cp_by_period", "CP"),
        Line.of(
            Field("cannot_occur.days_90", "Cannot occur in 90 days", "flag", paragraph="6.4.2"),
            Field("cannot_occur.control", "Cannot occur in the control program", "flag"),
            Field("cannot_occur.mtcp", "Cannot occur within the MTCP", "flag"),
        ),
        Note(
            "An outcome is ruled out of the control program only as entered. A longer candidate, "
            "or a longer time that is solved for, counts it again."
        ),
    ),
]

OUTCOMES = Section.of(
    "outcomes",
    "Unsafe outcomes and causal chains",
    Rows("outcomes", "Outcome", _OUTCOME, boxed=True),
    Part2(["outcomes", "conditional_probability", "fault_trees"]),
    paragraph="6.2, 6.4",
)


def special_conditions(*, wear_out: bool) -> Section:
    present = Field(
        "condition_present",
        "These are the flights that carry the latent or dispatched condition under study",
        "flag",
        paragraph="6.14.5.3.3",
    )
    row: list[Node] = [
        Line.of(
            Field("name", "Special condition", "text", wide=True),
            Field("per_flight", "How often", unit="per flight"),
            Field("frequency_factor", f"Factor on {'the hazard' if wear_out else 'F'}"),
        ),
        Line.of(
            Field("link", "Link that it makes more likely", "text", wide=True, suggest=LINK_NAMES),
            Field("p", "That link's probability", blank="1"),
            Field(
                "subfleet",
                "Only in this sub-fleet",
                "text",
                blank="All",
                suggest=SUBFLEET_NAMES,
            ),
        ),
        More.of(
            "It persists for several flights",
            Line.of(
                Field("latent_flights", "Longest latency", unit="flights"),
                Field("mel_flights", "Longest time on MEL", unit="flights"),
                Field("mel_probability", "Share dispatched", symbol="P_MEL", blank="1"),
            ),
            *([] if wear_out else [present]),
        ),
    ]
    return Section.of(
        "special",
        "Higher-than-average individual risk",
        Note(
            "A condition, or a combination, counts only where it is expected on ten or more "
            "flights. The fleet's life and the control program are tested separately. Latent and "
            "MEL failures that are entered above count by themselves: do not repeat them here."
        ),
        Rows("special_conditions", "Special condition", row, boxed=True),
        Part2(["special_conditions"]),
        paragraph="6.14.5",
        folded=True,
    )
