import numpy as np
import pytest
from numpy.testing import assert_allclose

from analyses.engine.life import fit
from analyses.engine.life.report import life_report
from analyses.reports.charts.canvas import canvas
from analyses.reports.charts.life import draw_probability_plot, probability_plot
from tests.support.printed import svg


def test_failures_plot_at_their_median_ranks_and_the_line_has_slope_beta():
    with canvas() as chart:
        draw_probability_plot(chart, life_report(fit([100, 200, 300], [1, 1, 0], beta=2)))
        points, line = chart.axes[0].lines
    assert_allclose(points.get_xdata(), [100, 200])
    assert_allclose(points.get_ydata(), np.log(-np.log([2.7 / 3.4, 1.7 / 3.4])))
    assert_allclose(line.get_ydata(), np.log(line.get_xdata() ** 2 / 70_000))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    "options", [{"beta": 4}, {"failed_before": [0, 1, 0, 1, 1], "distribution": "lognormal"}]
)
def test_infinite_bounds_still_draw(options):
    uri = probability_plot(life_report(fit([1, 2, 3, 4, 5], [0] * 5, **options), unit="cycles"))
    markup = svg(uri)
    assert "Age (cycles)" in markup
    assert "95%" in markup
