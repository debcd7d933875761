import numpy as np

from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.leverage import growth, logistic
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck


def error(run: Run, kind: str, **changes: float) -> float:
    result = run(**changes)
    return result.typical(kind, result.settings.oversampling)


def gain(run: Run, **changes: float) -> float:
    return error(run, "uniform", **changes) / error(run, "leverage", **changes)


def cost(run: Run, key: str, target: float = TARGET, **changes: float) -> float:
    return run(**changes).curves[key].cost(target) or np.inf


def far_behind(run: Run, *plain: str, target: float = TARGET) -> bool:
    return all(2 * cost(run, key, target) < cost(run, "sampled", target) for key in plain)


def slope(run: Run, key: str) -> float:
    """Of the inner solver's work against n, on logarithmic axes."""
    return np.polyfit(np.log(growth.SIZES), np.log(run().inner(key)), 1)[0]


def share_of_rare_rows(A: np.ndarray) -> float:
    return float(np.sum(A[:5, 1] ** 2) / np.sum(A[:, 1] ** 2))


def largest_shares(A: np.ndarray) -> np.ndarray:
    """Of ‖Ax‖², by trying x at every degree."""
    angles = np.radians(np.arange(180))
    terms = (A @ [np.cos(angles), np.sin(angles)]) ** 2
    return (terms / terms.sum(axis=0)).max(axis=1)


STATEMENTS = {
    "kept": [
        PresetCheck(
            "Too few rows", lambda run: 3 <= run().expected[0] <= 4 and error(run, "leverage") > 0.5
        ),
        PresetCheck("Some rows are huge", lambda run: gain(run) > 2),
        ChallengeCheck({"oversampling": 4.0}, cheats=[{"oversampling": 8.0}]),
        Claim(
            "Uniform sampling tends to miss the rare rows", lambda run: error(run, "uniform") > 0.9
        ),
        Claim("the scores sum to $d$", lambda run: np.isclose(run().scores.sum(), 2)),
    ],
    "scores": [
        PresetCheck(
            "Too few fits", lambda run: np.mean([stage.share_close for stage in run().stages]) < 0.8
        ),
        Claim(
            "With so few fits, some estimates fall below the true score",
            lambda run: any((2 * s.estimates < s.exact).any() for s in run().stages),
        ),
    ],
    "race": [
        PresetCheck(
            "Little to drop",
            lambda run: run().curves["sampled"].reached(TARGET) > 0.9 * cost(run, "unsampled"),
        ),
        Claim("Direct and CG finish before it", lambda run: far_behind(run, "direct", "cg")),
        Claim(
            "a sample can save steps",
            lambda run: 2 * run().curves["sampled"].reached(TARGET) < cost(run, "unsampled"),
        ),
    ],
    "growth": [
        Claim(
            "a sample by leverage hardly grows, and nor does the work on it",
            lambda run: abs(slope(run, "sampled")) < 0.3 and slope(run, "unsampled") > 0.5,
        ),
        Claim(
            "Sampling cannot beat Direct at this size",
            lambda run: all(
                c["direct"].cost(growth.TARGET) < c["sampled"].for_scores for c in run().curves
            ),
        ),
        Claim(
            "The dashed bounds are these limits",
            lambda run: all(np.all(np.less(run().inner(k), b)) for k, b in run().bounds.items()),
        ),
    ],
    "logistic": [
        PresetCheck("Too few draws", lambda run: cost(run, "sampled", logistic.TARGET) == np.inf),
        Claim(
            "at this size Newton’s method is far cheaper",
            lambda run: far_behind(run, "newton", target=logistic.TARGET),
        ),
        Claim("The same scores serve", lambda run: cost(run, "sampled", logistic.TARGET) < np.inf),
    ],
}

STEPS = [
    StepCheck("supply 99% of the sum", lambda s, _: share_of_rare_rows(s.result.points) > 0.985),
    StepCheck(
        "the largest share",
        lambda s, _: np.allclose(
            [s.result.scores, largest_shares(s.result.A)], [0.1, 0.1, 0.4, 0.4, 1]
        ),
    ),
    StepCheck(
        "still add up to 2",
        lambda _, after: np.allclose(after.result.scores, [0.1, 0.1, 0.4, 0.4, *[0.2] * 5]),
    ),
    StepCheck(
        "at most $cd$ rows",
        lambda s, _: (
            all(
                kept <= 2.000001 * n["c"]
                for kept, n in zip(s.result.expected, s.numbers, strict=True)
            )
            and s.opening["rare_chance"] == 1
        ),
    ),
    StepCheck(
        "protects irreplaceable rows",
        lambda s, _: s.opening["leverage"] < 0.2 < 0.9 < s.opening["uniform"],
    ),
]
