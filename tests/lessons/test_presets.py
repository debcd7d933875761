"""Presets that promise an outcome deliver it, whatever the draw."""

import pytest

from sketchviz.lessons.adaptive_size.work import saving
from tests.pages import lesson, outcome


def preset(name, label, **values):
    chosen = next(preset for preset in lesson(name).presets if preset.label == label)
    return outcome(name, **chosen.values, **values)


@pytest.mark.parametrize("seed", range(3))
def test_doubling_saves_arithmetic_only_if_the_effective_dimension_is_small(seed):
    assert saving(preset("adaptive_size", "Nothing to save", seed=seed)) < 1
    papers = preset("adaptive_size", "The paper’s experiment", seed=seed)
    assert saving(papers) > 1
    assert papers.adaptive.steps[-1].sketch_size <= papers.d


@pytest.mark.parametrize(("label", "sketches"), [("Where it pays", True), ("Too easy", False)])
def test_the_automatic_solver_sketches_only_where_it_pays(label, sketches):
    automatic = preset("your_data", label).traces[-1]
    assert automatic.method == "auto"
    assert (automatic.reached().sketch_size is not None) == sketches
