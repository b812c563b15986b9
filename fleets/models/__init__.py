"""Fleets and their data, the files that the data came in, and the exchange with a DAH."""

from fleets.models.data import Data, FindingSet, Fleet, Snapshot, Unit, Voiding
from fleets.models.exchange import Confidence, DataRequest, RequestState, Response, Submission
from fleets.models.files import DataFile, Kind, Upload
from fleets.models.layouts import RememberedReading

__all__ = [
    "Confidence",
    "Data",
    "DataFile",
    "DataRequest",
    "FindingSet",
    "Fleet",
    "Kind",
    "RememberedReading",
    "RequestState",
    "Response",
    "Snapshot",
    "Submission",
    "Unit",
    "Upload",
    "Voiding",
]
