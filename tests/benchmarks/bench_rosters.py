"""Import: the misreads among 5,000 generated rosters, and the plain ones that draw a question."""

from collections import Counter

from tests.support.rosters.judging import judge

FILES = 5_000
FIRST_SEED = 200_000  # the tests use the seeds from 0


def run():
    outcomes = [judge(seed) for seed in range(FIRST_SEED, FIRST_SEED + FILES)]
    verdicts = Counter(outcome.verdict for outcome in outcomes)
    plain = [outcome for outcome in outcomes if outcome.plain]
    stopped = sum(bool(outcome.asked) or outcome.verdict == "refused" for outcome in plain)
    silent = [outcome.seed for outcome in outcomes if outcome.verdict == "silent"]
    others = ", ".join(
        f"{verdicts[verdict]:,} {verdict}" for verdict in ("right", "noted", "refused")
    )
    return [
        (f"Silent misreads in {FILES:,} rosters", f"{len(silent)} {silent[:10] or ''} ({others})"),
        (
            "Plain rosters that draw a question",
            f"{stopped} of {len(plain):,} ({stopped / len(plain):.1%})",
        ),
    ]
