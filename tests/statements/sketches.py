from typing import Any

import numpy as np

from sketchviz.lessons.sketches import critical, rows
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def lengths(run: Run, way: str, frame: int = rows.OPENING, **changes: Any) -> np.ndarray:
    """The 10%, 50% and 90% points of the sketch's length over the true one."""
    result = run(**changes)
    return np.quantile(result.lengths(getattr(result, way))[:, frame], [0.1, 0.5, 0.9])


def near_one(values: np.ndarray, slack: float = 0.3) -> bool:
    return bool(np.abs(values - 1).max() <= slack)


def closest(value: float, options: dict[str, float]) -> str:
    return min(options, key=lambda option: abs(np.log(options[option] / value)))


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
        PresetCheck(
            "All rows alike",
            lambda run: np.ptp(lengths(run, "sampled")) < np.ptp(lengths(run, "mixed")),
        ),
        PresetCheck("Look before picking", lambda run: near_one(lengths(run, "sampled"), 1e-9)),
        QuestionCheck(
            "Two of 200 rows are large. How often do 16 blind picks miss both?",
            lambda run: closest(
                np.mean(run().lengths(run().sampled)[:, rows.OPENING] < 0.6),
                {"1 time in 10": 0.1, "half the time": 0.5, "over 8 times in 10": 0.85},
            ),
        ),
        QuestionCheck(
            "Now 64 rows are large instead of two. The band of the mixed lengths…",
            lambda run: closest(
                np.ptp(lengths(run, "mixed")) / np.ptp(lengths(run, "mixed", large=2)),
                {"narrows": 0.6, "stays the same": 1, "widens": 1 / 0.6},
            ),
        ),
        ChallengeCheck(
            {"large": 100}, cheats=[{"large": 200}, {"large": 16}, {"large": 64, "at": 32}]
        ),
        Claim(
            "Mixing all rows into each new one keeps lengths roughly right, whichever rows matter",
            lambda run: all(near_one(lengths(run, "mixed", large=k)) for k in (1, 2, 200)),
        ),
        Claim("can miss the rare large ones", lambda run: lengths(run, "sampled")[1] < 0.5),
        Claim(
            "sampling typically keeps about a fifth of the length, and mixing nearly all",
            lambda run: (
                0.15 < lengths(run, "sampled")[1] < 0.25 and near_one(lengths(run, "mixed")[1], 0.1)
            ),
        ),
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
        QuestionCheck(
            "A Gaussian sketch grows from 256 to 1,024 rows. Its distortion…",
            lambda run: closest(
                fourfold(run().medians[0, 0]),
                {"roughly halves": 0.5, "falls to a quarter": 0.25, "stays the same": 1},
            ),
        ),
        Claim("blind sampling stays about 100% off", lambda run: run().medians[1, 1].min() > 0.95),
    ],
    "stall": [
        QuestionCheck(
            "With 16 columns, about how many Gaussian rows does one sketched solve need for an "
            "excess of one in a million?",
            lambda run: closest(
                1024 * run().excesses[:, -1].mean() / 1e-6,
                {"160": 160, "16,000": 16e3, "16 million": 16e6},
            ),
        ),
        ChallengeCheck(
            {"sketch": "leverage", "m": 512},
            cheats=[{"sketch": "leverage", "m": 1024}, {"sketch": "countsketch", "m": 512}],
        ),
        Claim(
            "four times the rows leave about a quarter of the excess",
            lambda run: 0.17 < fourfold(run().excesses.mean(axis=0)) < 0.33,
        ),
        Claim(
            "goes on to the exact answer",
            lambda run: all(frame.iterated[-1] < 1e-7 for frame in run().frames),
        ),
        Claim(
            "Iterating gets there with 128 rows in a few steps",
            lambda run: run().frames[2].iterated[:11].min() < 1e-6,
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
            "A Gaussian sketch needs far fewer",
            lambda run: (3 * run().measured[0] < run().proven[0]).all(),
        ),
    ],
    "covariance": [
        Claim(
            "The error follows the number of variables that count",
            lambda run: near_one(
                np.median(run().errors[:, -1], axis=0)
                / (2 * np.sqrt(np.divide(run().dimensions, 2048))),
                0.6,
            ),
        )
    ],
}
