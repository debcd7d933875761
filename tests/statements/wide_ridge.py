import numpy as np

from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.wide_ridge import draws
from sketchviz.lessons.wide_ridge.setting import PLAIN, RIDGE
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def typical(run: Run, kind: str, nu: float = 0.1) -> float:
    return run().frames[nu][kind].typical.at(draws.STEPS)


def last(run: Run) -> dict[str, float]:
    return {kind: path.solution[-1] for kind, path in run().paths.items()}


def winners(run: Run) -> list[str]:
    costs = {"sketch": run().sketched[-2], **run().plain}
    return leaders({name: cost for name, cost in costs.items() if np.isfinite(cost)})


def promises_kept(run: Run) -> bool:
    pairs = [(f.path.solution[1:], b) for f in run().frames for b in f.bounds if b is not None]
    return bool(pairs) and all((errors <= b[: errors.size] + 1e-13).all() for errors, b in pairs)


STATEMENTS = {
    "draws": [
        PresetCheck(
            "Too few draws",
            lambda run: (
                np.sum(run().sigma > 0.001) == 30
                and min(typical(run, kind, 0.001) for kind in (PLAIN, RIDGE)) > 10
            ),
        ),
        PresetCheck(
            "Nothing is muted",
            lambda run: np.isclose(typical(run, PLAIN), typical(run, RIDGE), rtol=0.5, atol=0),
        ),
        QuestionCheck(
            "ν falls from 0.1 to 0.002, with the same number of draws. Ridge leverage’s error…",
            lambda run: ["gets smaller", "stays the same", "gets larger"][
                np.searchsorted([0.1, 10], typical(run, RIDGE, 0.002) / typical(run, RIDGE))
            ],
        ),
        ChallengeCheck({"nu": 1.0}, cheats=[{"m": 2048}]),
        Claim(
            "spreads its draws over all directions, muted or not",
            lambda run: np.allclose(run().frames[0.1][PLAIN].draws, 512 / 48, rtol=0.4),
        ),
        Claim(
            "favours the strong ones",
            lambda run: 1 - run().wasted(RIDGE, 0.1) > 2 * (1 - run().wasted(PLAIN, 0.1)),
        ),
        Claim(
            "leverage spends over three quarters of its draws on muted directions, and ridge "
            "leverage under half; its typical error is over ten times smaller",
            lambda run: (
                run().wasted(RIDGE, 0.1) < 0.5 < 0.75 < run().wasted(PLAIN, 0.1)
                and 10 * typical(run, RIDGE) < typical(run, PLAIN)
            ),
        ),
        Claim(
            "Leverage’s draws stay where they are",
            lambda run: np.ptp([f[PLAIN].draws for f in run().frames.values()], axis=0).max() == 0,
        ),
    ],
    "iterations": [
        PresetCheck(
            "Mix, don’t pick", lambda run: max(last(run)["srht"], last(run)["sjlt"]) < 1e-2
        ),
        PresetCheck("The paper’s experiment", lambda run: max(last(run).values()) < 1e-6),
        QuestionCheck(
            "All columns have about the same leverage. Uniform sampling now…",
            lambda run: "converges too" if last(run)["uniform"] < 1e-3 else "still diverges",
        ),
        Claim(
            "each step there is over twice too long, and the error grows",
            lambda run: run().stretches["uniform"].min() < 0.5 and last(run)["uniform"] > 10,
        ),
        Claim(
            "uniform sampling diverges, while both kinds of leverage converge",
            lambda run: last(run)["uniform"] > 10 > 0.1 > max(last(run)[PLAIN], last(run)[RIDGE]),
        ),
    ],
    "size": [
        Claim(
            "a column with a high score comes up again and again",
            lambda run: 10 * run().distinct[RIDGE][-1] < run().sizes[-1],
        ),
        Claim(
            "More draws tend to give truer weights, and a smaller error",
            lambda run: 100 * run().paths[-1][RIDGE].at(10) < run().paths[0][RIDGE].at(10),
        ),
    ],
    "freedom": [
        Claim(
            "the same draws must cover more of them",
            lambda run: 100 * run().paths[1.0][RIDGE].at(10) < run().paths[0.003][RIDGE].at(10),
        )
    ],
    "scores": [
        Claim(
            "Both can be estimated from a sketch of the data",
            lambda run: all(1 / 3 < end < 3 for s in run().scores.values() for end in s.ratios),
        )
    ],
    "cost": [
        PresetCheck(
            "Paying for scores", lambda run: run().steps[-1] < 15 and winners(run) == ["Direct"]
        ),
        Claim("needs no scores, and can win", lambda run: winners(run) == ["sketch"]),
        Claim("A larger one saves steps", lambda run: run().steps[-1] < run().steps[-3]),
        Claim(
            "finding the scores takes more arithmetic than Direct does",
            lambda run: np.nanmin(np.subtract(run().sketched, run().steps)) > run().plain["Direct"],
            {"sketch": RIDGE, "scores": "fast"},
        ),
    ],
    "bounds": [
        PresetCheck(
            "Both promises", lambda run: all(bound is not None for bound in run().frames[-1].bounds)
        ),
        Claim("Passing either promises that the error shrinks", promises_kept),
    ],
    "mse": [
        PresetCheck(
            "Mostly muted", lambda run: np.median(run().ratios[:, 2:]) < 1.05 and run().at_zero < 2
        ),
        Claim(
            "adds a miss of its own, which fades as the sketch grows",
            lambda run: (
                np.median(run().ratios[:, 0]) > 3 * np.median(run().ratios[:, -1])
                and 10 * np.median(run().ratios[:, -1]) < run().at_zero
            ),
        ),
        Claim(
            "It holds, and is loose by orders of magnitude",
            lambda run: 100 * run().ratios[:, -1].max() < run().bounds[-1],
        ),
    ],
}
