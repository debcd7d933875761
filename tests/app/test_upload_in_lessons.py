"""Awkward uploads as the data of every view that offers them: drawn or explained."""

import numpy as np
import pytest

from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.problems.dataset import Dataset
from sketchviz.ui.chart import serialised
from tests.pages import NAMES, lesson, outcome

RNG = np.random.default_rng(0)
MATRICES = {
    "two rows": RNG.standard_normal((2, 1)),
    "one column": RNG.standard_normal((50, 1)),
    "square": RNG.standard_normal((40, 40)),
    "low rank": RNG.standard_normal((70, 3)) @ RNG.standard_normal((3, 36)),
    "mixed units": RNG.standard_normal((90, 33)) * np.logspace(-9, 9, 33),
    "wide": RNG.standard_normal((33, 150)) * (np.arange(150) > 3),
    "zero": np.zeros((40, 150)),
}
VIEWS = [(n, v) for n in NAMES for v, view in lesson(n).views.items() if "upload" in view.defaults]


@pytest.mark.parametrize(("name", "view"), VIEWS)
def test_awkward_uploads(name, view):
    drawn = 0
    for A in MATRICES.values():
        y = np.random.default_rng(1).standard_normal(len(A))
        upload = Dataset.of(A, y, [f"x{k}" for k in range(A.shape[1])])
        try:
            result = outcome(name, view=view, data=UPLOAD, upload=upload, trials=2)
        except SettingsError:
            continue
        chart = lesson(name).views[view].draw(result)
        assert serialised(chart)
        assert "undefined" not in chart.sentence
        drawn += 1
    assert drawn
