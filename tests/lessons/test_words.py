"""Sentences at the edges of what a view can show. `test_extremes` checks plurals everywhere."""

import re

import numpy as np
import pytest

from sketchviz import solve
from sketchviz.charts.text import percent
from tests.pages import chart, outcome


def test_a_solver_that_was_stopped_is_not_quoted_at_a_later_step():
    drawn = chart("solver_race", view="race", n=512, d=128, m=64, iterations=3)
    assert drawn.player.values[-1] > 3
    assert "PCG is at" in drawn.player.sentences[3]
    assert "PCG stopped after 3 at" in drawn.player.sentences[-1]


@pytest.mark.parametrize("view", ["muted", "size", "columns"])
def test_d_e_is_explained_when_the_whole_spectrum_lies_below_nu(view):
    typed = {"view": view, "data": "typed", "typed": "0.001, 0.001, 0.001, 0.001", "n": 512}
    assert (
        "below ν, yet d<sub>e</sub> = 4:" in chart("effective_dimension", nu=1.0, **typed).sentence
    )
    assert "yet" not in chart("effective_dimension", nu=1e-4, **typed).sentence


def test_a_poor_preconditioner_is_judged_by_the_path_that_is_drawn():
    result = outcome("preconditioning", view="overshoot")
    guide = result.sketches[2]  # of the opening frame
    # Along the direction with the larger eigenvalue, each step falls short of x*.
    x, y = np.linalg.solve(guide.root, guide.axes[1])
    calm = chart("preconditioning", view="overshoot", start_x=x, start_y=y).sentence
    assert "**closes in**" in calm
    assert "From the worst start" in calm
    assert "**diverges**" in chart("preconditioning", view="overshoot").sentence


@pytest.mark.parametrize("view", ["valley", "overshoot"])
def test_a_start_at_the_answer_takes_no_step(view):
    assert "no step" in chart("preconditioning", view=view, start_x=0.0, start_y=0.0).sentence


def test_a_part_is_never_rounded_to_all_or_nothing():
    shares = [0, 0.004, 0.082, 0.996, 1]
    assert [*map(percent, shares)] == ["0%", "under 1%", "8%", "over 99%", "100%"]
    for loss in ("l1", "hinge"):
        notes = chart("nonsmooth", view="error", loss=loss, data="flat", n=32, d=64, trials=1).notes
        assert not re.search(r"cut .*(100|99)%", " ".join(notes))


def test_a_sketch_of_exactly_all_rows_is_not_called_clamped():
    A = np.random.default_rng(0).standard_normal((40, 3))
    message = solve(A, A[:, 0] + 1, method="pcg", sketch_size=40, rng=0).message
    assert "clamped" not in message
    assert "A itself" in message
