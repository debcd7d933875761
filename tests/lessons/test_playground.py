"""The playground's plots against plain NumPy and the real solver, on the same A and S."""

import re
import zlib

import numpy as np
import pytest

import sketchviz
from sketchviz.charts.spec import serialised
from sketchviz.lessons.common import tracing
from sketchviz.lessons.common.formula import evaluate
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.playground import VIEWS, recovery, runs
from sketchviz.lessons.playground.choices import PLAYGROUND, SOLVERS, STARTS
from sketchviz.lessons.playground.coordinates import DEVIATION
from sketchviz.lessons.playground.plots import PLOTS, UNUSED
from sketchviz.lessons.playground.settings import Settings
from sketchviz.sketches import SKETCHES

QUESTION = {"data": "typed", "typed": "1 if j <= 20 else 1/j", "nu": 0.05, "m": 128}
SMALL = {"n": 256, "d": 32, "decay": 0.8, "nu": 0.02, "m": 64}
WIDE = SMALL | {"n": 24, "d": 200}


def explicit(space, family):
    """The experiment's draws as a sketch function: S(m) agrees with them on all of A and y."""
    taken = []

    def sketch(m, n, rng):
        taken.append(m)
        return space.draw(family, m, taken.count(m) - 1).product @ space.basis.T

    return sketch


def shown(chart, panel, name):
    series = next(s for s in chart.panels[panel].series if s.name == name)
    return chart.opening(series.x), chart.opening(series.y)


@pytest.fixture(scope="module")
def question():
    space = Settings(**QUESTION).experiment().space
    return sketchviz.reproduce("playground", **QUESTION), space


@pytest.mark.parametrize("sketch", ["gaussian", "countsketch"])
def test_eigenvalues_errors_and_doubling_are_those_of_numpy(question, sketch):
    (chart, space), label = question, SKETCHES[sketch].label
    A, y, nu, draw = space.problem.A, space.problem.y, 0.05, explicit(space, SKETCHES[sketch])
    sigma = np.linalg.svd(A, compute_uv=False)
    np.testing.assert_allclose(sigma, [1] * 20 + [1 / j for j in range(21, 257)])
    H = A.T @ A + nu**2 * np.eye(256)
    best = np.linalg.solve(H, A.T @ y)

    def error(x):
        return (x - best) @ H @ (x - best) / (best @ H @ best)

    def sketched(S):
        return (S @ A).T @ (S @ A) + nu**2 * np.eye(256)

    def conjugate(M, x):
        r = A.T @ y - H @ x
        p = z = np.linalg.solve(M, r)
        while True:
            size = r @ z / (p @ H @ p)
            x, r, before = x + size * p, r - size * H @ p, r @ z
            z = np.linalg.solve(M, r)
            p = z + r @ z / before * p
            yield x, r @ z

    H_S = sketched(draw(128, 2048, None))
    values = np.sort(np.linalg.eigvals(np.linalg.solve(H, H_S)).real)
    edges, heights = shown(chart, 0, label)
    if sketch != "gaussian":  # an outline, which starts and ends on the floor
        edges, heights = edges[1:], heights[1:-1]
    np.testing.assert_allclose(heights, np.histogram(values, edges, density=True)[0])
    assert f"**{values[0]:.2g} to {values[-1]:.3g}** ({label})" in chart.sentence

    # Past its first steps, plain CG magnifies rounding until no two programs agree.
    for name, M, count in ((f"PCG with {label}", H_S, 12), ("CG", np.eye(256), 4)):
        steps = conjugate(M, np.zeros(256))
        expected = [1, *(error(next(steps)[0]) for _ in range(count))]
        np.testing.assert_allclose(shown(chart, 1, name)[1][: count + 1], expected, rtol=1e-5)
    freedom = 256 - nu**2 * np.trace(np.linalg.inv(H_S))
    aspect, x = (freedom**0.5 + 1) ** 2 / 128, np.zeros(256)
    for drawn in shown(chart, 1, f"IHS with {label}")[1]:
        assert drawn == pytest.approx(error(x), rel=1e-6)
        x = x - (1 - aspect) ** 2 / (1 + aspect) * np.linalg.solve(H_S, H @ x - A.T @ y)

    x, m, sizes, root = np.zeros(256), 8, [], DEVIATION**0.5
    rate = (1 - (1 - DEVIATION) ** 0.5) / (1 + (1 - DEVIATION) ** 0.5)
    while error(x) > 1e-10:
        M, r = sketched(explicit(space, SKETCHES[sketch])(m, 2048, None)), A.T @ y - H @ x
        allowed = 4 * (1 + root) / (1 - root) * r @ np.linalg.solve(M, r)
        for t, (proposal, decrement) in enumerate(conjugate(M, x), start=1):
            sizes.append(m)
            if decrement > allowed * rate**t or error(x := proposal) <= 1e-10:
                break
        m *= 2
    assert shown(chart, 2, label)[1].tolist() == sizes
    w = sigma**2 / (sigma**2 + nu**2)
    assert chart.panels[2].rules[0].at == pytest.approx(w.sum() / w.max())


@pytest.mark.parametrize("changes", [QUESTION, SMALL | {"nu": 0.0}, WIDE, WIDE | {"nu": 0.0}])
def test_recovery_is_that_of_numpy(changes):
    experiment = Settings(**changes).experiment()
    space, chart = experiment.space, sketchviz.reproduce("playground", "recovery", **changes)
    A, y, nu, V = space.problem.A, space.problem.y, space.nu, space.problem.V
    stack, d = np.vstack([A, nu * np.eye(len(V))]), len(V)
    target, V = np.append(y, np.zeros(d)), np.hstack([V, np.linalg.svd(V)[0][:, V.shape[1] :]])
    best, bases = np.linalg.lstsq(stack, target)[0], recovery.bases(space, experiment.sizes[-1])
    gaussian = bases["Adaptive"][: space.d] / space.sigma[:, None]
    for name, S in {
        "Oblivious": V @ bases["Oblivious"],
        "Adaptive": A.T @ (space.problem.U @ gaussian),
    }.items():
        for m, drawn in zip(*shown(chart, 0, name), strict=True):
            if m < d:
                Q = np.linalg.qr(S[:, : int(m)])[0]
                miss = Q @ np.linalg.lstsq(stack @ Q, target)[0] - best
                assert drawn == pytest.approx(np.linalg.norm(miss) / np.linalg.norm(best), abs=1e-8)


@pytest.mark.parametrize("method", SOLVERS.options)
@pytest.mark.parametrize("changes", [{}, {"nu": 0.0, "m": 96}, {"m": 28}, {"n": 32, "d": 256}])
def test_each_method_takes_the_real_solvers_steps(method, changes):
    settings = Settings(**SMALL | changes)
    space, family, m = settings.experiment().space, SKETCHES["sjlt"], settings.m
    keeps = runs.keeps_its_sketch(method)
    work = runs.with_sketch(space, family, m) if keeps else space.workspace(family, m)
    ours = runs.sketched(space, method, work, 6)
    options = {"sketch": explicit(space, family), "sketch_size": m, "deviation": DEVIATION}
    real = tracing.trace(space.problem, method, max_iter=6, **options)
    np.testing.assert_allclose(ours.errors, real.errors, rtol=1e-5, atol=1e-12)
    assert [s.sketch_size for s in ours.steps] == [s.sketch_size for s in real.steps]


@pytest.mark.parametrize("kind", [kind for kind in SKETCHES if kind not in ("gaussian", "haar")])
def test_a_draw_is_the_real_sketch_of_a(kind):
    """Gaussian and Haar draws are equal only in law, which the tests of `sketched_basis` check."""
    space = Settings(**SMALL, rows="uneven").experiment().space
    rng = trial_rng(0, zlib.crc32(SKETCHES[kind].label.encode()), 48, 0)
    real = sketchviz.apply_sketch(kind, space.problem.A, 48, rng, nu=space.nu)
    ours = space.draw(SKETCHES[kind], 48).product @ space.basis.T @ space.problem.A
    np.testing.assert_allclose(ours, real, atol=1e-10)


@pytest.mark.parametrize("name", PLOTS)
def test_a_plot_ignores_what_it_is_said_to_and_frames_ignore_m(name):
    others = {"sketches": ("srht",), "methods": ("gd",), "against": "work", "noise": 1.0}
    changed = SMALL | {key: others[key] for key in UNUSED[name]} | {"m": 24}
    charts = [sketchviz.reproduce("playground", name, **values) for values in (SMALL, changed)]
    assert charts[0].to_csv() == charts[1].to_csv()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"nu": 0.0, "m": 20}, "12 of the eigenvalues are 0.*has no inverse"),
        ({"data": "flat"}, r"CG reaches 10⁻¹⁰ in \*\*1 step.*cannot help"),
        ({"rows": "uneven", "sketches": ["uniform"]}, r"IHS with Uniform sampling \*\*diverges"),
        ({"data": "digits", "nu": 0.0, "sketches": ["uniform"], "m": 64}, "lost rank"),
        ({"data": "typed", "typed": "3, 2, 0", "nu": 0.0, "sketches": ["haar"]}, "rank 2"),
        ({"against": "work", "methods": ["fcg", "sketch_and_solve"]}, "million operations"),
        ({"n": 4, "d": 2}, "span"),
        ({"n": 32, "nu": 1e6, "sketches": ["haar", "srht"]}, "span"),
        ({"n": 16, "d": 100, "nu": 0.0, "decay": 0.01, "methods": ["direct"]}, "wide"),
        ({"nu": 1e-200, "decay": 0.1, "m": 1, "noise": 0.0}, "rank"),
    ],
)
def test_hard_cases_are_drawn_and_explained(changes, words):
    chart = sketchviz.reproduce("playground", **SMALL | changes)
    assert serialised(chart)
    assert re.search(words, " ".join([chart.sentence, *chart.notes]))
    assert not re.search(r"\b(nan|inf|None|undefined)\b", " ".join(chart.player.sentences))


def test_starting_points_survive_a_link_and_sizes_are_capped():
    for start in STARTS:
        for key, value in PLAYGROUND.filled(start.values).items():
            control = PLAYGROUND.by_key[key]
            assert value is None or control.parse(control.spell(value)) == value
        VIEWS["all"].settings_from(start.values).require_small()
    with pytest.raises(SettingsError, match="16,384 × 512 is too large"):
        sketchviz.reproduce("playground", n=16384, d=512)


def test_formulas():
    j = np.arange(1.0, 7)
    for text, expected in {
        "0.9^j": 0.9**j,
        "exp(−j/d) + 2j": np.exp(-j / 6) + 2 * j,
        "1 if j <= 2 else 1/j": np.where(j <= 2, 1, 1 / j),
        "max(j**-2, 0.1) * (1 < j < 5 or j == 6)": np.maximum(j**-2, 0.1) * [0, 1, 1, 1, 0, 1],
    }.items():
        np.testing.assert_allclose(evaluate(text, 6), expected)
    for text in ("j +", "j.real", "len(j)", "[j]", "j + 'a'", "1/(j-1)", "-j", "j*9^9^9", "0*j"):
        with pytest.raises(SettingsError):
            Settings(data="typed", typed=text).spectrum()
