"""`make_problem`, `compare` and `to_plotly`, with good and with faulty functions."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import sketchviz
from sketchviz.lessons.playground import functions
from tests.charts import examples

SIGMA = 0.7 ** np.arange(1, 17)
A, Y = sketchviz.make_problem(SIGMA, 128, rng=0)


def curves(chart, panel=1):
    return {s.name: chart.opening(s.y) for s in chart.panels[panel].series}


def my_pcg(A, y, nu, precondition):
    """It changes x, y and what `precondition` returns, all in place."""
    x, r = np.zeros(A.shape[1]), A.T @ y
    y[:] = 0
    p = precondition(r)
    before = r @ p
    while True:
        image = A.T @ (A @ p) + nu**2 * p
        size = before / (p @ image)
        x += size * p
        r -= size * image
        yield x
        z = precondition(r)
        p *= r @ z / before
        p += z
        before = r @ z


def test_make_problem_is_the_playgrounds_problem():
    np.testing.assert_allclose(np.linalg.svd(A, compute_uv=False), SIGMA)
    ours = sketchviz.compare(A, Y, 0.05, m=32, rng=0)
    assert len(ours.panels) == 4
    problem = sketchviz.lessons.playground.VIEWS["all"].settings(n=128, d=16, decay=0.7)
    np.testing.assert_allclose(problem.experiment().space.problem.y, Y)
    for arguments in (([1, -1], 9), ([0, 0], 9), ([1, 2, 3], 2), ([np.nan], 9)):
        with pytest.raises(ValueError, match=r"singular.values"):
            sketchviz.make_problem(*arguments)


@pytest.mark.parametrize("scale", [1.0, 1e-6, 1e6])
def test_own_functions_share_one_draw_at_any_scale(scale):
    drawn, unseeded = {}, np.random.default_rng(0)

    def careless(m, n, rng):
        assert m not in drawn
        drawn[m] = scale * unseeded.standard_normal((m, n)) / m**0.5
        return sparse.csr_array(drawn[m])

    def descent(A, y, nu, precondition):
        x = np.zeros(A.shape[1])
        for _ in range(5):
            yield (x := x - A.T @ (A @ x - y))

    chart = sketchviz.compare(
        A, Y, 0.0, m=48, sketches=[careless, "srht"], solvers=["pcg", my_pcg, descent], rng=1
    )
    found = curves(chart)
    assert found["descent"].size == 6
    for sketch in ("careless", "SRHT"):
        own, built_in = found[f"my_pcg with {sketch}"], found[f"PCG with {sketch}"]
        np.testing.assert_allclose(own[:8], built_in[:8], rtol=1e-5)
    SU = drawn[48] @ np.linalg.svd(A, full_matrices=False)[0]
    largest = re.search(r"to (\S+)\*\* \(careless", chart.sentence)[1]
    assert largest == sketchviz.charts.text.number(np.linalg.norm(SU, 2) ** 2, 3)


def short(A, y, nu, precondition):
    yield np.zeros(3)


def undefined(A, y, nu, precondition):
    yield np.full(A.shape[1], np.nan)


def raising(A, y, nu, precondition):
    yield 1 / 0


def returning(A, y, nu, precondition):
    return np.zeros(A.shape[1])


def silent(A, y, nu, precondition):
    yield from ()


def stuck(*arguments):
    while True:
        np.ones(3).sum()


@pytest.mark.parametrize(
    ("argument", "function", "words"),
    [
        ("solvers", short, "has 3 entries"),
        ("solvers", undefined, "NaN"),
        ("solvers", raising, "ZeroDivisionError"),
        ("solvers", returning, "must yield"),
        ("solvers", silent, "without yielding"),
        ("solvers", stuck, "was stopped"),
        ("sketches", stuck, "was stopped"),
        ("sketches", short, "TypeError"),
    ],
)
def test_a_faulty_function_is_named(monkeypatch, argument, function, words):
    if function is stuck:
        monkeypatch.setattr(functions, "PATIENCE_SECONDS", 0.1)
    with pytest.raises(
        (TypeError, ValueError, TimeoutError), match=f"{function.__name__}.*{words}"
    ):
        sketchviz.compare(A, Y, 0.05, **{argument: function})


def test_functions_of_one_name_stay_apart():
    sketches = [lambda m, n, rng: np.eye(m, n), lambda m, n, rng: 2 * np.eye(m, n)]
    solvers = [lambda *given: my_pcg(*given), lambda *given: my_pcg(*given), "auto"]
    assert len(curves(sketchviz.compare(A, Y, 0.05, sketches=sketches, solvers=solvers))) == 5


def test_to_plotly_holds_the_opening_frame():
    chart = sketchviz.compare(A, Y, 0.05, m=20, rng=0)
    figure = chart.to_plotly()
    trace = next(trace for trace in figure.data if trace.name == "PCG with Gaussian")
    expected = curves(chart)["PCG with Gaussian"]
    np.testing.assert_allclose(np.array(trace.y, dtype=float), expected, rtol=1e-5)
    assert (trace.yaxis, figure.layout.yaxis2.type) == ("y2", "log")
    assert [shape.y0 for shape in figure.layout.shapes if shape.yref == "y3"][-1] == 20


def test_pictures_and_planes_become_a_figure_too():
    kinds = {trace.type for trace in examples.everything().to_plotly().data}
    assert kinds == {"heatmap", "scatter"}


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs" / "playground.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)), {})
    assert (tmp_path / "homework.html").exists()
