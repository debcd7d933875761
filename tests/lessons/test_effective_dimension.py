"""The spectrum of SA and the size that works, against explicit matrices."""

import numpy as np
import pytest
from scipy import linalg

import sketchviz
from sketchviz.lessons.common.problem import build, trial_rng
from sketchviz.lessons.effective_dimension import damped, search
from tests.pages import chart, lesson, outcome


def hessians(settings, m):
    A = build(settings).A
    SA = sketchviz.apply_sketch(settings.sketch, A, m, trial_rng(settings.seed, m))
    ridge = settings.nu**2 * np.eye(A.shape[1])
    return SA.T @ SA + ridge, A.T @ A + ridge


@pytest.mark.parametrize("m", [12, 64])
def test_the_ratios_are_those_of_the_hessians_eigenvalues(m):
    settings = damped.Settings(sketch="srht", m=m, n=256, d=32, decay=0.8, nu=0.05)
    result, (sketched, true) = damped.run(settings), hessians(settings, m)
    squares = result.ratios[list(result.sweep.nus).index(0.05)] ** 2
    np.testing.assert_allclose(squares[::-1], linalg.eigvalsh(sketched) / linalg.eigvalsh(true))
    low, *_, high = linalg.eigvalsh(sketched, true)
    assert low <= squares.min() <= squares.max() <= high


def test_the_sentence_counts_the_singular_values_above_nu_that_are_lost():
    step = {"data": "step", "rank": 20, "nu": 0.1}
    assert "loses **8** of them" in chart("effective_dimension", m=12, **step).sentence
    assert "only ones below ν" in chart("effective_dimension", m=48, **step).sentence


@pytest.mark.parametrize(("d", "decay"), [(64, 0.9), (512, 0.99)])
def test_the_size_found_works_and_the_one_below_does_not(d, decay):
    settings = search.Settings(sketch="srht", n=1024, d=d, decay=decay, nu=0.05)
    problem = build(settings)
    found = search.Search(settings, problem.U).smallest(problem.weights)
    ladder = search.size_ladder(1, 1024, 120)

    def rate(m):
        root = np.sqrt(np.divide(*linalg.eigvalsh(*hessians(settings, m))[[-1, 0]]))
        return ((root - 1) / (root + 1)) ** 2

    assert rate(found) <= 0.5 < rate(ladder[ladder.index(found) - 1])


def test_a_search_that_fails_says_so():
    drawn = chart("effective_dimension", view="size", data="flat", n=64, d=64)
    assert "no sketch of up to n rows worked" in drawn.sentence


def test_both_counts_by_hand_at_a_penalty_between_rungs():
    values = {"view": "weights", "data": "typed", "typed": "0.25 0.25 0.125 0", "nu": 0.25}
    sentence = chart("effective_dimension", **values).sentence
    assert "= **1.2**" in sentence
    assert "= **2.4**" in sentence


def test_the_counts_of_the_largest_singular_values():
    result = outcome("effective_dimension", view="columns", data="step", rank=10, d=32, nu=0.1)
    np.testing.assert_allclose(result.effective, np.minimum(result.columns, 10), atol=0.01)


@pytest.mark.parametrize("view", lesson("effective_dimension").tabs)
def test_one_typed_value_is_enough(view):
    assert "**1**" in chart("effective_dimension", view=view, data="typed", typed="2").sentence
