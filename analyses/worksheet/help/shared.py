"""Help for the fields that every worksheet has."""

HELP: dict[str, tuple[str, str]] = {
    "title":
        ("The name that the docket and the reports give this analysis.",
         "PECU capacitor short circuit"),
    "as_of":
        ("The day on which the analysis stands. Ages, and days ahead, count from it.",
         "2026-01-01"),
    "condition":
        ("The failure or defect whose risk is worked out, and not its consequence.",
         "A capacitor in the PECU shorts and overheats"),
    "recommendation":
        ("What you ask the board to do, and why. It is printed in the brief.",
         "Issue an NPRM to replace the unit within 24 months"),
    "source":
        ("Where the figure came from, so that a reviewer can find it.",
         "Service difficulty reports, 2015 to 2025"),
    "assumptions":
        ("What you took for granted or judged, and which way it could err.",
         "Every event was reported; if not, F is too low"),
    "confidence":
        ("How far the figure can be trusted.", "High for counted data, low for a judgment"),
    "risk_incurred.since":
        ("The day of the earlier decision, from which this risk was run.", "2024-06-03"),
    "sensitivity.input":
        ("The input to move, while all others stay as they are.", "a link's probability"),
    "sensitivity.low":
        ("The lowest value that you could defend, in the input's own unit.", "0.002"),
    "sensitivity.high":
        ("The highest value that you could defend, in the input's own unit.", "0.01"),
    "second_input":
        ("Another input that is moved with the first, in all four pairings.", "the frequency"),
    "second_low": ("The second input's lowest defensible value, in its own unit.", "5E-7"),
    "second_high": ("The second input's highest defensible value, in its own unit.", "2E-6"),
    "rationale":
        ("Why the range ends where it does.",
         "Half to twice the figure, as only two events are known"),
    "inputs.input": ("The input that is drawn at random in each trial.", "the fatal injury ratio"),
    "inputs.low":
        ("The 5th percentile of a normal or lognormal, or the lower end of another shape.",
         "0.002"),
    "inputs.high":
        ("The 95th percentile of a normal or lognormal, or the upper end of another shape.",
         "0.01"),
    "inputs.distribution":
        ("How the values are spread between low and high.",
         "Lognormal for a rate known to within a factor"),
    "quantity":
        ("Give rows one name where they are the same unknown, so that they move together.",
         "Crew response"),
    "from_counts":
        ("Whether a figure from few events is drawn as widely as so small a count allows.",
         "Yes for 2 events in 8,640,000 hours"),
    "beta_factor":
        ("How far the real slope may be from the one that Weibayes assumes, nine times in ten. "
         "1 holds it fixed.", "1.25"),
    "show_studies":
        ("Adds a study to the pages and the PDF, although you have entered nothing for it.",
         "the break-even values, where a verdict is close"),
    "trials":
        ("How many random trials are run. More give steadier figures, and take longer.", "10,000"),
    "seed": ("Starts the random numbers, so that a run can be repeated exactly.", "1"),
}  # fmt: skip
