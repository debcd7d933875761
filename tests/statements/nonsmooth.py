import numpy as np

from sketchviz.lessons.nonsmooth.one_row import SLOPES
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck


def share(run: Run, route: str) -> float:
    """The error at the largest m, relative to the answer's length."""
    return run().typical(route)[-1] / run().facts["length"]


STATEMENTS = {
    "corner": [
        PresetCheck("Too small a sketch", lambda run: run().errors.min() > 0.3),
        ChallengeCheck({"decay": 0.5}, cheats=[{"decay": 0.95}]),
        Claim("only one is right", lambda run: (run().errors < 0.005).sum() == 1),
    ],
    "kinks": [
        PresetCheck(
            "Support vectors",
            lambda run: run().supporting[-1].mean() > 0.5 > 3 * run().on_kink[-1].mean() > 0,
        ),
    ],
    "error": [
        PresetCheck(
            "The paper’s Figure 3",
            lambda run: 100 * share(run, "restricted") < share(run, "arbitrary"),
        ),
        PresetCheck("Too small a penalty", lambda run: share(run, "plain") > 1),
        Claim(
            "That mends the slopes which the loss fixes, but not a careless choice",
            lambda run: share(run, "restricted") < 1e-4 and share(run, "arbitrary") > 0.3,
        ),
    ],
}


def peaks_at(scene, z):
    """Where the residual is 0, and x is the minimiser found by trying a grid."""
    quoted, grid = scene.at(z), np.linspace(-3, 3, 6001)
    objective = abs(quoted["a"] * grid - quoted["y"]) + (quoted["nu"] * grid) ** 2 / 2
    values, residuals = scene.result.values, scene.result.residuals
    return (
        SLOPES[values.argmax()] == z
        and quoted["r"] == 0
        and np.allclose([quoted["x"], values.max()], [grid[objective.argmin()], objective.min()])
        and np.allclose(np.gradient(values, SLOPES, edge_order=2), residuals)
    )


def only_the_dual_converges(scene, _):
    sweep, last = scene.result, scene.numbers[-1]
    bounded = (sweep.readings["plain"] <= sweep.readings["bound"]).all()
    return bounded and last["plain"] < 1e-4 and last["arbitrary"] > 0.3


STEPS = [
    StepCheck(
        "land exactly on the corner",
        lambda s, _: np.sum(abs(s.result.residuals) < 1e-5) == s.opening["count"] > 1,
    ),
    StepCheck(
        "Only one of them",
        lambda s, _: (
            s.at(s.opening["chosen"])["error"] == s.result.errors.min() < 0.005
            and s.result.errors.max() > 0.1
        ),
    ),
    StepCheck("the **dual problem**", lambda s, _: peaks_at(s, -0.5)),
    StepCheck("Which slope does the dual pick?", lambda _, after: peaks_at(after, 0.75)),
    StepCheck("stays wrong however large", only_the_dual_converges),
]
