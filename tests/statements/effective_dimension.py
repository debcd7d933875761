from typing import Any

import numpy as np

from sketchviz.charts import nearest
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck


def worst(run: Run, nu: float, **changes: Any) -> float:
    result = run(**changes)
    return result.worst[nearest(result.sweep.nus, nu)]


def needed(run: Run, nu: float) -> float:
    return run().smallest[nearest(run().sweep.nus, nu)]


def counted(run: Run, nu: float) -> float:
    return run().sweep.effective[nearest(run().sweep.nus, nu)]


def follows_d_e(result):
    """From ν = 0.03 down."""
    multiples = (result.smallest / result.sweep.effective)[:-3]
    return multiples.min() > 1 and multiples.max() < 2.3


STATEMENTS = {
    "muted": [
        PresetCheck(
            "Too small a penalty",
            lambda run: worst(run, 1e-4) > 10 and counted(run, 1e-4) > 1.5 * run().m,
        ),
        PresetCheck(
            "The photograph", lambda run: worst(run, 0.1) < 1.6 and counted(run, 0.1) < 512
        ),
        ChallengeCheck({"m": 192}, cheats=[{"m": 64}, {"m": 256}, {"m": 96, "nu": 1.0}]),
        Claim(
            "at most m singular values above zero",
            lambda run: np.count_nonzero(run().sketched) == 96,
        ),
        Claim(
            "losing those does no harm",
            lambda run: np.allclose(run().ratios[-7, 96:], 1, atol=0.01),
        ),
    ],
    "size": [
        PresetCheck(
            "A step",
            lambda run: max(needed(run, 0.1), needed(run, 0.003)) < 100 and needed(run, 1e-4) > 256,
        ),
        PresetCheck("Slow decay", lambda run: needed(run, 0.01) > 3 * needed(run, 0.1)),
        PresetCheck("Real digits", lambda run: needed(run, 0.1) < 128),
        PresetCheck(
            "No saving", lambda run: run().smallest[:-2].min() > 256 and needed(run, 1.0) < 64
        ),
        ChallengeCheck({"nu": 0.1}, cheats=[{"nu": 1.0}]),
        Claim("a Gaussian sketch follows d<sub>e</sub>", lambda run: follows_d_e(run())),
    ],
    "columns": [
        Claim(
            "a Gaussian sketch needs no more rows for them",
            lambda run: run().smallest[-1] < 1.2 * run().smallest[-3] < 256,
        ),
    ],
}


def follows_then_falls(result):
    shares = result.sketched / result.sweep.sigma
    return abs(shares[:10] - 1).max() < 0.3 and shares[95] < 0.5 and not shares[96:].any()


def hides_what_is_below_nu(result):
    sigma, nus = result.sweep.sigma, result.sweep.nus[:, None]
    outnumbered = np.sum(sigma > nus, axis=1) > 1.2 * result.m
    return (
        abs(result.ratios[sigma < 0.2 * nus] - 1).max() < 0.03
        and min(result.worst[outnumbered]) > 2
    )


def hat_matrix(scene, nu):
    """A(AᵀA + ν²I)⁻¹Aᵀ, whose trace is Σw_j and whose norm is max w_j."""
    A = np.diag(scene.result.sigma)
    return A @ np.linalg.solve(A.T @ A + nu**2 * np.eye(len(A)), A.T)


def true_dimension(scene, nu):
    return np.trace(hat_matrix(scene, nu)) / np.linalg.norm(hat_matrix(scene, nu), 2)


def within_the_formula(scene):
    """With ν = 0 the formula is attained. A penalty can leave a narrower range."""
    lower, upper = (np.array([n[edge] for n in scene.numbers]) for edge in ("lower", "upper"))
    smallest, largest = np.swapaxes(scene.result.ranges, 0, 1)
    return (
        np.allclose(scene.result.ranges[0], [lower, upper], rtol=0.1, atol=0.03)
        and np.all((smallest > 0.85 * lower - 0.02) & (largest < 1.1 * upper))
        and np.diff((largest - smallest)[:, [0, 2, 5]]).max() < 0
    )


STEPS = [
    StepCheck("then fall away", lambda s, _: follows_then_falls(s.result)),
    StepCheck("is near 1 even if", lambda s, _: hides_what_is_below_nu(s.result)),
    StepCheck(
        "Their sum is the **degrees of freedom**",
        lambda s, _: all(
            np.isclose(n["total"], np.trace(hat_matrix(s, n["nu"]))) for n in s.numbers
        ),
    ),
    StepCheck(
        "lies between 1 and $d$",
        lambda s, _: (
            s.opening["total"] < 1
            and all(1 <= n["dimension"] <= 5 for n in s.numbers)
            and all(np.isclose(n["dimension"], true_dimension(s, n["nu"])) for n in s.numbers)
        ),
    ),
    StepCheck(
        "What is its effective dimension?",
        lambda _, s: np.allclose([s.opening["dimension"], true_dimension(s, 0.2)], 2.5),
    ),
    StepCheck(
        "so $d_e$ has not moved",
        lambda before, after: (
            np.allclose(before.result.sweep.effective, after.result.sweep.effective)
            and follows_d_e(before.result)
            and follows_d_e(after.result)
        ),
    ),
    StepCheck("stay roughly within", lambda s, _: within_the_formula(s)),
    StepCheck(
        "roughly the number of singular values above",
        lambda s, _: all(
            abs(n["dimension"] - np.sum(s.result.sigma > n["nu"])) <= 1.5
            for n in s.numbers
            if n["nu"] <= 0.2
        ),
    ),
]
