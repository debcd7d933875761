"""The race and the panels that lessons and the playground share."""

import math

import numpy as np

from sketchviz.charts.palette import NEUTRAL
from sketchviz.lessons.common import distortion, race
from sketchviz.lessons.common.problem import ProblemSettings, build
from sketchviz.lessons.common.progress import final
from sketchviz.lessons.common.spectrum_panel import spectrum_panel


def test_cg_is_stopped_at_three_times_the_work_of_the_best_entrant():
    n, d, m = 1024, 128, 256
    problem = build(ProblemSettings(n=n, d=d, decay=0.9, nu=1e-5))
    entrants = {name: {"method": "pcg", "sketch_size": m} for name in ("first", "twin")}
    options = {"sketch": "countsketch", "rng": np.random.default_rng(0)}
    traces = final(race.race(problem, entrants, max_iter=100, counted=True, **options))
    assert list(traces) == ["first", "twin", "Direct", "CG"]
    assert traces["first"].errors == traces["twin"].errors
    assert traces["first"].reached()
    assert not traces["CG"].reached()
    work = race.flops(traces["first"], n, d)[-1]
    assert len(traces["CG"].steps) == math.ceil(3 * work / (4 * n * d))


def test_the_spectrum_panel_has_room_for_zeros_on_its_logarithmic_axis():
    panel = spectrum_panel(np.array([1.0, 0.1, 0.0]), [0.0, 0.5, 4.0])
    above = panel.series[-1].y
    assert np.isfinite(above).sum(axis=1).tolist() == [2, 1, 0]
    assert 0 < panel.y.low == panel.rules[0].at[0] < 0.1
    assert panel.y.high > 4


def test_filled_and_outlined_histograms_both_have_area_one():
    frames = [distortion.Frame(8, np.linspace(0.5, 1.5, 40))]
    sketches = [distortion.Drawn(name, NEUTRAL, frames) for name in "ab"]
    filled, outlined = distortion.distortion_panel(sketches, regularised=False)[0].series
    assert np.isclose(np.diff(filled.x[0]) @ filled.y[0], 1)
    assert np.isclose(np.diff(outlined.x[0]) @ outlined.y[0, :-1], 1)
