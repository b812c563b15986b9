"""The working behind the variables: F, the life model, CP and T_C."""

import math

from analyses.engine.life.distributions import Weibull
from analyses.engine.results import Step, known, step
from analyses.engine.taram import chain, control
from analyses.engine.taram.explain.words import PER_UNIT, SUBSCRIPT, Steps, number, of, product
from analyses.engine.taram.frequency import events_if_none, failure_rate, persists
from analyses.engine.taram.life_model import LifeModel
from analyses.engine.taram.periods import Period, override
from analyses.engine.taram.schema.outcomes import Link, Outcome
from analyses.engine.taram.subfleets import ConstantRateFleet
from analyses.engine.trees.findings import given_events
from analyses.engine.trees.joint import joint_of


def frequency_steps(fleet: ConstantRateFleet, period: Period, name: str | None) -> Steps:
    frequency, effective = fleet.frequency, fleet.effective(period)
    unit, rate = PER_UNIT[frequency.unit], effective.failure
    if trigger := frequency.always_present_trigger:
        label = of(f"The condition is always present, so F is that of: {trigger}", name)
        yield step(label, "F", number(rate), rate, unit, "6.10.2")
    entered = failure_rate(frequency, period)
    if frequency.exposure and override(frequency.by_period, period) is None:
        label = "Frequency" if frequency.events else "Frequency, with no events to date"
        filled = f"{number(frequency.events or events_if_none(frequency))} / "
        filled += number(frequency.exposure)
        yield step(of(label, name), "F = events / exposure", filled, entered, unit, "6.10.1")
    if fleet.carriers < 1:
        label, formula = of("Frequency in the batch", name), "F = the whole fleet's F / share"
        yield step(
            label, formula, f"{number(entered)} / {number(fleet.carriers)}", rate, unit, "6.9.1"
        )
    if persists(frequency):
        yield from _persistence_steps(fleet, period, name)


def _persistence_steps(fleet: ConstantRateFleet, period: Period, name: str | None) -> Steps:
    frequency, effective = fleet.frequency, fleet.effective(period)
    unit, rate = PER_UNIT[frequency.unit], number(effective.failure)
    sound = f"(1 / {number(fleet.units_per('cycles', period))} − {rate})"
    symbols, terms = ["F"], [rate]
    if frequency.latent_time:
        formula = "F_latent = F × (T_latent / 2) × (1 / T_f − F)"
        filled = f"{rate} × ({number(frequency.latent_time)} / 2) × {sound}"
        yield step(of("Latent flights", name), formula, filled, effective.latent, unit, "6.10.3.1")
        symbols.append("F_latent")
        terms.append(number(effective.latent))
    if mel := frequency.mel:
        formula = "F_MEL = F × (P_MEL × T_MEL / 2) × (1 / T_f − F)"
        filled = f"{rate} × ({product(mel.probability, mel.max_time)} / 2) × {sound}"
        yield step(of("MEL flights", name), formula, filled, effective.mel, unit, "6.10.3.2")
        mitigated = [] if mel.remaining_risk is None else [mel.remaining_risk]
        symbols.append("F_MEL × share left by the MEL procedure" if mitigated else "F_MEL")
        terms.append(product(effective.mel, *mitigated))
    label, formula = of("Effective frequency", name), f"F_eff = {' + '.join(symbols)}"
    yield step(label, formula, " + ".join(terms), effective.value, unit, "6.10.3")


def life_steps(life: LifeModel) -> Steps:
    for each in life.lives:
        yield from _steps_of_a_life(each)


def _steps_of_a_life(life: LifeModel) -> Steps:
    model = life.distribution
    label = f"{of('Life model', life.name or None)}: {life.method}"
    if life.failures is not None:
        label += f" (failures {life.failures:,}, suspensions {life.suspensions:,})"
    if not isinstance(model, Weibull):
        filled = f"Φ((ln t − {number(model.mu)}) / {number(model.sigma)})"
        yield step(label, "F(t) = Φ((ln t − μ) / σ)", filled, None, "", "7.1.1")
        return
    beta, shifted = number(model.beta), "(t − γ)" if model.gamma else "t"
    failures = life.failures or life.assumed_failures
    scale = of("Characteristic life", life.name or None)
    if life.hidden_damage and life.failures:
        formula = "η maximizes Σ ln(F(found + g) − F(last clean + g)) + Σ ln(1 − F(clean + g))"
        filled = (
            f"over {life.failures:,} cracked and {life.suspensions:,} clean airplanes, where g is "
            "the growth from detectable to accident size"
        )
        yield step(scale, formula, filled, model.eta, life.unit, "7.1.8.1")
    elif life.source == "weibayes" and failures and model.eta < 1e300 ** (1 / max(model.beta, 1)):
        filled = f"({number(model.eta**model.beta * failures)} / {number(failures)})^(1 / {beta})"
        formula = f"η = (Σ {shifted}^β / r)^(1 / β)"
        yield step(scale, formula, filled, model.eta, life.unit, "7.1.8.2")
    age = shifted.replace("γ", number(model.gamma))
    filled = f"1 − exp(−({age} / {number(model.eta)})^{beta})"
    yield step(label, f"F(t) = 1 − exp(−({shifted} / η)^β)", filled, None, "", "7.3.1.1")


def cp_steps(outcome: Outcome, period: Period, name: str | None) -> Steps:
    label, symbol = of("Conditional probability", name), f"CP{SUBSCRIPT[period]}"
    cp = chain.conditional_probability(outcome, period)
    if not chain.can_occur(outcome, period):
        yield step(label, f"{symbol} = 0: cannot occur in this period", "0", 0.0, "", "6.4.2")
    elif override(outcome.cp_by_period, period) is not None:
        yield step(label, f"{symbol}, as given for this period", number(cp), cp, "", "6.11.2")
    elif outcome.chain:
        yield from (_link_step(link) for link in outcome.chain if link.latent or link.mel)
        yield from _tree_steps(outcome)
        formula = f"{symbol} = " + " × ".join(f"P({link.name})" for link in outcome.chain)
        filled = product(*chain.link_probabilities(outcome))
        yield step(label, formula, filled, cp, "", "6.11.1")


def _tree_steps(outcome: Outcome) -> Steps:
    if not (joint := joint_of(outcome.chain)):
        return
    names = [link.name for link in outcome.chain if link.tree]
    given = ["the condition"] * bool(given_events(joint))
    for at, (name, p, alone) in enumerate(zip(names, joint.in_turn, joint.alone, strict=True)):
        depends = not math.isclose(p, alone, rel_tol=1e-9)
        known = ", ".join(given + names[:at] * depends)
        formula = f"P(top event{f' | {known}' if known else ''}), exactly, from its fault tree"
        label = f"{name} (alone {number(alone)}, but events are shared)" if depends else name
        yield step(label, formula, number(p), p, "", "6.11.1.2")


def _link_step(link: Link) -> Step:
    p = chain.link_probability(link)
    if link.latent:
        filled = f"1 − exp(−{product(link.latent.rate, link.latent.max_time)} / 2)"
        return step(link.name, "P = 1 − exp(−λ × T_latent / 2)", filled, p, "", "6.11.4.1")
    mel = known(link.mel)
    time = f"{number(mel.flight_time)} + {product(mel.probability, mel.max_time)} / 2"
    filled = f"1 − exp(−{number(mel.rate)} × [{time}])"
    return step(link.name, "P = 1 − exp(−λ × [T_f + P_MEL × T_MEL / 2])", filled, p, "", "6.11.4.2")


def control_time_step(program: control.Program, label: str = "Control program time") -> Step:
    action = program.action
    stages = [number(days or 0.0) for days in (action.development_days, action.rulemaking_days)]
    if action.lead_days is not None:
        terms = [("lead time", number(action.lead_days))]
    elif action.concurrent:
        terms = [("longer of (development, rulemaking)", f"longer of ({'; '.join(stages)})")]
    else:
        terms = [("development + rulemaking", " + ".join(stages))]
    if action.parts_days:
        terms.append(("time for parts", number(action.parts_days)))
    terms.append(_incorporation_term(program))
    formula, filled = (" + ".join(column) for column in zip(*terms, strict=True))
    return step(label, f"T_C = {formula}", filled, program.horizon.days, "days", "6.8.4")


def _incorporation_term(program: control.Program) -> tuple[str, str]:
    action, allowed = program.action, number(program.action.compliance_days)
    if action.average_incorporation_days is not None:
        return "average incorporation time", number(action.average_incorporation_days)
    if action.incorporation_per_day is None:
        return "compliance time / 2", f"{allowed} / 2"
    airplanes, rate = control.airplanes_now(program.sheet), action.incorporation_per_day
    if airplanes / rate <= action.compliance_days:
        return "Σ / rate / 2", f"{number(airplanes)} / {number(rate)} / 2"
    return (
        "compliance time × (1 − rate × compliance time / Σ / 2)",
        f"{allowed} × (1 − {number(rate)} × {allowed} / {number(airplanes)} / 2)",
    )
