"""The first seeds of each fuzzing target. A target asserts its own invariants."""

import random

import pytest

from tests.fuzz.fuzz_import import TARGETS


@pytest.mark.parametrize("target", TARGETS, ids=lambda target: target.__name__)
@pytest.mark.parametrize("seed", range(3))
def test_finds_no_fault(target, seed):
    target(random.Random(seed))
