"""How many times the condition under study occurs in a sub-fleet, whatever form describes it."""

from analyses.engine.taram.life_model import LifeModel
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.subfleets.base import FleetModel, Peak
from analyses.engine.taram.subfleets.constant_rate import (
    ConstantRateFleet,
    ListedFleet,
    SizedFleet,
)
from analyses.engine.taram.subfleets.wear_out import ForecastFleet, WearOutFleet

__all__ = ["ConstantRateFleet", "FleetModel", "ForecastFleet", "Peak", "WearOutFleet", "model_of"]


def model_of(analysis: TaramAnalysis, index: int, life: LifeModel | None) -> FleetModel:
    subfleet = analysis.subfleets[index]
    if analysis.method == "constant_rate":
        return (ListedFleet if subfleet.airplanes else SizedFleet)(analysis, index)
    if subfleet.forecast:
        return ForecastFleet(analysis, index)
    assert life is not None
    return WearOutFleet(analysis, index, life)
