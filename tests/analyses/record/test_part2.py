import re

from analyses.record import dotted_paths, part2
from tests.support.random_analyses import random_analysis

NOT_INPUTS = r"format|title|method|(candidates|sensitivity|uncertainty)\..*"


def test_every_input_has_a_row_that_justifies_it():
    lacking = set()
    for document in (random_analysis(seed, most_airplanes=5) for seed in range(150)):
        covered = {path for row in part2.rows_of(document) for path in row.values_in(document)}
        paths = dict(dotted_paths.leaves(document)).keys() - covered
        lacking |= {path for path in paths if not re.fullmatch(NOT_INPUTS, path)}
    assert lacking == set()
