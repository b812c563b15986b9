"""How many times the condition under study occurs in a sub-fleet, whatever form describes it."""

from analyses.engine.taram.life_model import LifeModel
from analyses.engine.taram.schedule import Listed
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.subfleets.base import FleetModel, Peak
from analyses.engine.taram.subfleets.constant_rate import ConstantRateFleet, ListedFleet, SizedFleet
from analyses.engine.taram.subfleets.wear_out import ForecastFleet, WearOutFleet

__all__ = ["ConstantRateFleet", "FleetModel", "ForecastFleet", "Peak", "WearOutFleet", "model_of"]


def model_of(
    analysis: TaramAnalysis, index: int, life: LifeModel | None, listed: Listed | None = None
) -> FleetModel:
    subfleet = analysis.subfleets[index]
    if subfleet.airplanes is None:
        return (ForecastFleet if subfleet.forecast else SizedFleet)(analysis, index)
    if life is None or analysis.method == "constant_rate":
        return ListedFleet(analysis, index, listed)
    return WearOutFleet(analysis, index, life.of(index), listed)
