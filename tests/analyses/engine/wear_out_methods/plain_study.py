"""TC-17/66 section 5.1 as the report words it: a loop with one NumPy pass for each trial.

It shares no code with the engine, which is checked and timed against it.
"""

import numpy as np

ANGLES = np.linspace(-np.pi, np.pi, 201)
NOTICED = 0.5 + 0.106103 * (0.25 * np.sin(2 * ANGLES) + 2 * np.sin(ANGLES) + 1.5 * ANGLES)


def draw(scenario, ages, rng):
    early, late = scenario.detectable_to_moderate, scenario.moderate_to_accident
    cracks = scenario.found + scenario.undiscovered
    while True:
        lives = rng.standard_exponential(len(ages)) ** (1 / scenario.beta)
        eta = -np.partition(-ages / lives, [cracks - 1, cracks])[cracks - 1 : cracks + 1].mean()
        moderate = eta * lives
        obvious = np.flatnonzero(moderate + late <= ages)
        if len(obvious) <= scenario.found:
            break
    hidden = np.flatnonzero((moderate <= ages) & (moderate + late > ages))
    noticed = rng.permutation(hidden)[: scenario.found - len(obvious)]
    stage = np.interp(rng.random(len(noticed)), NOTICED, ANGLES) / np.pi
    found_ages = ages.copy()
    found_ages[noticed] = moderate[noticed] + stage * np.where(stage < 0, early, late)
    found_ages[obvious] = moderate[obvious] + late
    inspected = np.zeros(len(ages), dtype=bool)
    inspected[obvious] = inspected[noticed] = True
    campaign = max(round(scenario.inspected * len(ages)) - scenario.found, 0)
    inspected[rng.choice(np.flatnonzero(~inspected), campaign, replace=False)] = True
    return moderate, found_ages, inspected


def factors(scenario, ages, ends, moderate, found_ages, inspected):
    """The six correction factors of one trial. NaN where a case predicts nothing."""
    beta, early = scenario.beta, scenario.detectable_to_moderate
    late = scenario.moderate_to_accident
    a = inspected & (moderate - early <= ages)
    b, c = inspected & ~a, ~inspected
    at_risk = ~a & (ends > ages)
    age, end, life = ages[at_risk], ends[at_risk], moderate[at_risk]
    cases = [
        ([moderate[a] + late, ages[b] + early + late, ages[c]], 0, late),
        ([found_ages[a], ages[b], ages[c]], 0, 0),
        ([found_ages[a], ages[b]], 0, -early),
        ([moderate[a] - early, ages[b]], 0, -early),
        ([moderate[a] + late, ages[b], ages[c]], 0, late),
        ([moderate[a] + late, ages[b] + early + late, ages[c]], late, late),
    ]
    spans = {
        gamma: np.maximum(end - gamma, 0) ** beta - np.maximum(age - gamma, 0) ** beta
        for gamma in (0, late)
    }
    result = []
    for times, gamma, growth in cases:
        scale = (np.maximum(np.concatenate(times) - gamma, 0) ** beta).sum() / a.sum()
        predicted = -np.expm1(-spans[gamma] / scale).sum() if scale else len(age)
        result.append((life + growth <= end).sum() / predicted if predicted else np.nan)
    return result


def run(scenario):
    """Correction factors: a row for each trial, a column for each case."""
    rng = np.random.default_rng(scenario.seed)
    ages, ends = np.array(scenario.ages), np.array(scenario.retirement_ages)
    return np.array(
        [factors(scenario, ages, ends, *draw(scenario, ages, rng)) for _ in range(scenario.trials)]
    )
