import csv

import pytest

from tests.support.files import PUBLIC_DATA


@pytest.fixture
def life_folder():
    folder = PUBLIC_DATA / "life"
    if not folder.is_dir():
        pytest.skip("the public life data sets are not beside the repository")
    return folder


@pytest.fixture
def public(life_folder):
    """A public data set, as the arguments of `fit`."""

    def load(name):
        rows = list(csv.DictReader((life_folder / f"{name}.csv").read_text().splitlines()))
        return {
            "ages": [float(row["age"]) for row in rows],
            "failed": [row["status"] == "failed" for row in rows],
            "counts": [int(row["count"]) for row in rows],
            "failed_before": [row["status"].startswith("failed_b") for row in rows],
            "from_ages": [float(row.get("from_age") or 0) for row in rows],
        }

    return load
