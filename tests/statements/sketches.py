from typing import Any

import numpy as np

from sketchviz.lessons.sketches import critical, rows
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck


def lengths(run: Run, way: str, frame: int = rows.OPENING, **changes: Any) -> np.ndarray:
    """The 10%, 50% and 90% points of the sketch's length over the true one."""
    result = run(**changes)
    return np.quantile(result.lengths(getattr(result, way))[:, frame], [0.1, 0.5, 0.9])


def near_one(values: np.ndarray, slack: float = 0.3) -> bool:
    return bool(np.abs(values - 1).max() <= slack)


def fourfold(values: np.ndarray) -> float:
    """What is left after the last two doublings of m."""
    return float(values[-1] / values[-3])


def needed(run: Run, kind: str, **changes: Any) -> float:
    return run(**changes).measured[critical.KINDS.index(kind), critical.OPENING]


STATEMENTS = {
    "rows": [
        PresetCheck(
            "One row holds it all",
            lambda run: (
                lengths(run, "sampled")[1] < 0.5
                and not any(0.6 < v < 2 for v in run().lengths(run().sampled)[:, rows.OPENING])
            ),
        ),
        PresetCheck("Look before picking", lambda run: near_one(lengths(run, "sampled"), 1e-9)),
        ChallengeCheck(
            {"large": 100}, cheats=[{"large": 200}, {"large": 16}, {"large": 64, "at": 32}]
        ),
        Claim(
            "mixes all rows into each new one",
            lambda run: all(near_one(lengths(run, "mixed", large=k)) for k in (1, 2, 200)),
        ),
        Claim("can miss the rare large rows", lambda run: lengths(run, "sampled")[1] < 0.5),
    ],
    "picture": [
        PresetCheck("A sparse sketch", lambda run: (np.count_nonzero(run().S, axis=0) == 1).all()),
        Claim(
            "a line fitted to the few new rows lies near the line fitted to all",
            lambda run: abs(run().sketched_slope - run().slope) < 0.35,
        ),
    ],
    "distortion": [
        PresetCheck(
            "Two cures", lambda run: list(run().medians[1, :, -1] > 0.5) == [False, True, False]
        ),
        PresetCheck(
            "Sparse mixing can fail",
            lambda run: list(run().medians[1, :, -1] > 0.8) == [False, True, False],
        ),
        Claim("some Ax may be sketched to zero", lambda run: run().medians[1, 1].min() > 0.95),
    ],
    "stall": [
        ChallengeCheck(
            {"sketch": "leverage", "m": 512},
            cheats=[{"sketch": "leverage", "m": 1024}, {"sketch": "countsketch", "m": 512}],
        ),
        Claim(
            "four times the rows leave about a quarter of the **excess**",
            lambda run: 0.17 < fourfold(run().excesses.mean(axis=0)) < 0.33,
        ),
        Claim(
            "goes on to the exact answer",
            lambda run: all(frame.iterated[-1] < 1e-7 for frame in run().frames),
        ),
    ],
    "critical": [
        PresetCheck(
            "Collisions", lambda run: not needed(run, "countsketch") <= 2 * needed(run, "gaussian")
        ),
        PresetCheck(
            "With a penalty",
            lambda run: needed(run, "gaussian") < needed(run, "gaussian", d=16, nu=0.0),
        ),
        Claim(
            "a Gaussian sketch needs far fewer",
            lambda run: (3 * run().measured[0] < run().proven[0]).all(),
        ),
    ],
    "covariance": [
        Claim(
            "The error follows the effective dimension",
            lambda run: near_one(
                np.median(run().errors[:, -1], axis=0)
                / (2 * np.sqrt(np.divide(run().dimensions, 2048))),
                0.6,
            ),
        )
    ],
}


def entries_are_the_product(scene):
    product = np.matmul(scene.values["S"], scene.values["A"])
    return [numbers["entry"] for numbers in scene.numbers] == list(product.flat)


def combines_rows(scene, new, signs):
    A = np.array(scene.values["A"])
    combined = sum(sign * A[row - 1] for row, sign in signs.items())
    return [numbers["entry"] for numbers in scene.numbers if numbers["i"] == new] == list(combined)


def are_of_their_kinds(S):
    return (
        np.allclose(np.sort(S["uniform"]), [0, 0, 0, np.sqrt(4 / 2)])
        and np.allclose(np.sort(abs(S["countsketch"]).T), [0, 1])
        and np.allclose(abs(S["srht"]), np.sqrt(1 / 2))
    )


def typical(scene):
    """The median distortion of sampling and of mixing."""
    return np.array([np.median(series.y) for series in scene.chart.panels[1].series])


STEPS = [
    StepCheck(
        "times fewer", lambda s, _: all(n["saving"] * n["m"] == n["n"] > n["m"] for n in s.numbers)
    ),
    StepCheck(
        "row 1 minus row 3, and the second is row 2 plus row 4",
        lambda s, _: combines_rows(s, 1, {1: 1, 3: -1}) and combines_rows(s, 2, {2: 1, 4: 1}),
    ),
    StepCheck(
        "row 1 of $A$ minus row 4",
        lambda _, s: (
            entries_are_the_product(s)
            and combines_rows(s, 2, {1: 1, 4: -1})
            and s.opening["entry"] == s.chart.panels[0].series[0].y[-1] == 8
        ),
    ),
    StepCheck(
        "near, but not exact",
        lambda s, _: 0 < abs(s.opening["sketched"] - s.opening["slope"]) < 0.35,
    ),
    StepCheck(
        "of 1 for every $x$",
        lambda s, _: np.allclose(
            abs(s.result.ratios - 1).max(axis=1), [n["epsilon"] for n in s.numbers], atol=0.005
        ),
    ),
    StepCheck("into one random new row", lambda s, _: are_of_their_kinds(s.result)),
    StepCheck(
        "All picks miss both with chance $0.99^{16} = 0.85$",
        lambda before, after: (
            near_one(typical(before))
            and typical(after)[0] < 0.1
            and near_one(typical(after)[1])
            and abs(
                np.mean(after.result.lengths(after.result.sampled)[:, rows.OPENING] < 0.6) - 0.85
            )
            < 0.07
        ),
    ),
    StepCheck(
        "or overshoots",
        lambda s, _: (
            s.result.medians[1, -1].min() > 0.95 and s.result.medians[1, :-1, -1].max() < 0.5
        ),
    ),
]
