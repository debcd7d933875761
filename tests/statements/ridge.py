import numpy as np

from sketchviz.lessons.common.picture import SMALL, blur, singular_pairs
from sketchviz.lessons.ridge import VIEWS, static
from sketchviz.lessons.ridge.picture import verdict
from sketchviz.lessons.ridge.sweep import NUS
from tests.statements import ChallengeCheck, Claim, StepCheck


def both_ends_fail(sweep):
    return (verdict(sweep, 1e-5), verdict(sweep, 0.25)) == ("too small", "too large")


def noise_overtakes(result):
    """The best count is where the two curves cross."""
    errors = result.settings.data.distance(result.restored)
    crossing = np.argmax(result.noise > result.amounts)
    return abs(static.COUNTS[errors.argmin()] - crossing) < 150 and errors[-1] > 1


STATEMENTS = {
    "picture": [
        ChallengeCheck({"nu": 0.015}, cheats=[{"nu": 1e-3}, {"nu": 1.0}]),
        Claim("too small a ν lets noise in", lambda run: both_ends_fail(run())),
    ],
    "static": [Claim("a tiny one makes the noise huge", lambda run: noise_overtakes(run()))],
}


def finer_patterns_shrink_more(scene, data):
    vectors = scene.result.vectors
    blurred = data.times(vectors)
    sigma = np.array([scene.result.sigma[numbers["j"] - 1] for numbers in scene.numbers])
    U = blurred / sigma[:, None]
    squares = vectors.reshape(-1, data.side, data.side)
    roughness = sum(np.sum(np.diff(squares, axis=k) ** 2, axis=(1, 2)) for k in (1, 2))
    orthonormal = all(np.allclose(B @ B.T, np.eye(len(B)), atol=1e-3) for B in (U, vectors))
    return orthonormal and (np.diff(roughness) > 0).all() and (np.diff(sigma) < 0).all()


def share_kept(sigma, nu):
    """Of the singular vector nearest to `sigma`, measured in a solved picture."""
    (values, V), sweep = singular_pairs(SMALL), VIEWS["picture"].result({"colour": False, "nu": nu})
    j, data = np.abs(values - sigma).argmin(), sweep.settings.data
    Av = data.times(V[:, j])
    return (sweep.restored[sweep.nus.index(nu), 0] @ V[:, j]) / (data.y[0] @ Av / (Av @ Av))


def is_the_share_kept(scene, _):
    now = scene.opening
    return abs(now["w"] - share_kept(now["sigma"], now["nu"])) < 0.005


def halves_at_nu(scene, _):
    curve = scene.chart.panels[0].series[0]
    shares = np.interp(np.log([1e-4, 1e-3, 1e-2]), np.log(curve.x), curve.y[NUS.index(1e-3)])
    return np.allclose(shares, [share_kept(s, 1e-3) for s in (1e-4, 1e-3, 1e-2)], atol=0.01)


STEPS = [
    StepCheck(
        "better than the original does",
        lambda s, _: s.opening["fit"] < s.opening["true_fit"] and s.result.error(1e-5) > 1,
    ),
    StepCheck(
        "fine patterns almost vanish", lambda s, _: finer_patterns_shrink_more(s, blur(SMALL))
    ),
    StepCheck("That divides the noise too", lambda s, _: noise_overtakes(s.result)),
    StepCheck("Too small, and noise gets in", lambda s, _: both_ends_fail(s.result)),
    StepCheck("of the least-squares amount", is_the_share_kept),
    StepCheck("less than half is left", lambda _, after: is_the_share_kept(after, None)),
    StepCheck("100 times noisier", lambda s, after: after.result.best > 5 * s.result.best),
    StepCheck("and nearly none far below", halves_at_nu),
]
