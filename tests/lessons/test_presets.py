"""Presets that promise an outcome deliver it, whatever the draw."""

import pytest

from tests.pages import lesson, outcome


def preset(name, label, **values):
    chosen = next(preset for preset in lesson(name).presets if preset.label == label)
    return outcome(name, **chosen.values, **values)


@pytest.mark.parametrize(("label", "sketches"), [("Where it pays", True), ("Too easy", False)])
def test_the_automatic_solver_sketches_only_where_it_pays(label, sketches):
    automatic = preset("your_data", label).traces[-1]
    assert automatic.method == "auto"
    assert (automatic.reached().sketch_size is not None) == sketches
