"""`verify --recompute` when NumPy's streams have changed. Another generator stands in for that."""

import json
from contextlib import contextmanager
from importlib.resources import files

import numpy as np
import pytest
import scipy
from django.core.management import call_command

from analyses.engine import compute, parse
from analyses.engine.caam.simulation import chunks
from analyses.record import libraries_used, sampling_noise, simulation_runs, verification
from analyses.record.versions import create_analysis
from taram_site.audit.remarks import Remark
from tests.support.analyses import resave
from tests.support.api import api_for
from tests.support.caam import disk, latest
from tests.support.files import case


def pecu():
    return json.loads((files("analyses.demo") / "pecu.json").read_text(encoding="utf-8"))


SAMPLED = {
    "simulation": lambda: disk(trials=1000),
    "uncertainty": pecu,
    "counts": lambda: case("caam-event-history"),
}


@contextmanager
def other_streams(numpy="1.0.0", jumps=1):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            np.random,
            "default_rng",
            lambda seed: np.random.Generator(np.random.Philox(seed).jumped(jumps)),
        )
        patch.setitem(libraries_used.VERSIONS, "numpy", numpy)
        yield


def stored(user, document, **streams):
    with other_streams(**streams):
        version = create_analysis(actor=user, document=document)
        simulation_runs.run_here(version)
    return latest(version.analysis)


def test_a_result_names_its_libraries(ase):
    answer = api_for(ase).post("/api/v1/analyses", case("handbook-c1"), "application/json").json()
    used = answer["computed_with"]
    assert (used["numpy"], used["scipy"]) == (np.__version__, scipy.__version__)


@pytest.mark.parametrize("kind", SAMPLED)
def test_another_stream_is_a_remark_and_no_problem(ase, capsys, kind):
    stored(ase, SAMPLED[kind]())
    call_command("verify", "--recompute", "--json")
    report = json.loads(capsys.readouterr().out)
    [remark] = report["remarks"]
    assert report["ok"] and "sampling noise only" in remark and "NumPy 1.0.0" in remark


@pytest.mark.parametrize("kind", ["simulation", "uncertainty"])
def test_the_same_libraries_must_give_the_same_draws(ase, kind):
    stored(ase, SAMPLED[kind](), numpy=np.__version__)
    [fault] = verification.check(recompute=True)
    assert not isinstance(fault, Remark) and "differs from engine" in fault


def test_a_simulation_that_now_counts_a_third_more_is_a_real_difference(ase, monkeypatch):
    stored(ase, disk(trials=4000))
    counted = chunks._quantities
    monkeypatch.setattr(chunks, "_quantities", lambda *given: counted(*given) * 4 / 3)
    [fault] = verification.check(recompute=True)
    assert not isinstance(fault, Remark) and "where sampling explains" in fault


@pytest.mark.parametrize(
    ("kind", "path"), [("simulation", "risk_factor"), ("uncertainty", "uncertainty")]
)
def test_noise_hides_no_change_in_what_follows_from_the_sample(ase, monkeypatch, kind, path):
    stored(ase, SAMPLED[kind]())
    replay = sampling_noise.caam.recompute

    def changed(results):
        if kind == "simulation":
            results["risk_factor"] = results["risk_factor"] | {
                "events": results["risk_factor"]["events"] * 1.000001
            }
        else:
            results["uncertainty"]["values"][0]["p50"] *= 2
        return results

    monkeypatch.setattr(sampling_noise.caam, "recompute", lambda *given: changed(replay(*given)))
    monkeypatch.setattr(verification, "compute", lambda model: changed(compute(model)))
    [fault] = verification.check(recompute=True)
    assert not isinstance(fault, Remark) and path in fault


@pytest.mark.parametrize("trials", [2, 30, 300])
def test_small_samples_raise_no_false_alarm(trials):
    model = parse(disk(trials=trials))
    now = compute(model)
    for jumps in range(3):
        with other_streams(jumps=jumps):
            then = compute(model)
        figures = sampling_noise.with_stored_sample(model, then, now)[1]
        assert figures and [str(each) for each in figures if each.differs] == []


def test_a_sample_from_another_numpy_is_neither_reused_nor_continued(ase):
    version = stored(ase, disk())
    again = resave(ase, version.analysis, title="Renamed")
    assert again.results is None
    with other_streams():
        simulation_runs.run_here(again)
    assert "another version of NumPy" in simulation_runs.job_of(again).error
