import numpy as np

from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.wide_ridge import draws
from sketchviz.lessons.wide_ridge.setting import PLAIN, RIDGE
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck
from tests.truth import svd_solution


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
            "Nothing is damped",
            lambda run: np.isclose(typical(run, PLAIN), typical(run, RIDGE), rtol=0.5, atol=0),
        ),
        ChallengeCheck({"nu": 1.0}, cheats=[{"m": 2048}]),
        Claim(
            "spreads its draws over all singular vectors",
            lambda run: np.allclose(run().frames[0.1][PLAIN].draws, 512 / 48, rtol=0.4),
        ),
        Claim(
            "favours those that ν does not damp",
            lambda run: 1 - run().wasted(RIDGE, 0.1) > 2 * (1 - run().wasted(PLAIN, 0.1)),
        ),
    ],
    "iterations": [
        PresetCheck(
            "Combine, don’t sample", lambda run: max(last(run)["srht"], last(run)["sjlt"]) < 1e-2
        ),
        PresetCheck("The paper’s experiment", lambda run: max(last(run).values()) < 1e-6),
        Claim(
            "each step is over twice too long, and the error grows",
            lambda run: run().eigenvalues["uniform"].min() < 0.5 and last(run)["uniform"] > 10,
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
            "Mostly damped", lambda run: np.median(run().ratios[:, 2:]) < 1.05 and run().at_zero < 2
        ),
        Claim(
            "adds an error of its own, which fades as the sketch grows",
            lambda run: (
                np.median(run().ratios[:, 0]) > 3 * np.median(run().ratios[:, -1])
                and 10 * np.median(run().ratios[:, -1]) < run().at_zero
            ),
        ),
    ],
}


def solves_ridge(scene, _):
    found = scene.result
    return np.allclose(found.A.T @ found.z, svd_solution(found.A, found.y, scene.opening["nu"]))


def closes_in(scene, _):
    few, many = scene.at(8), scene.at(1024)
    return few["high"] / few["low"] > 3 and 0.75 < many["low"] < 1 < many["high"] < 1.3


def scores_match_an_svd(scene, first):
    _, sigma, Vt = np.linalg.svd(scene.result.A, full_matrices=False)
    truth = sigma**2 / (sigma**2 + scene.opening["nu"] ** 2) @ Vt**2
    return np.allclose(scene.result.scores, truth) and np.isclose(truth[0], first)


def ridge_leverage_converges(scene, _):
    A, quoted = scene.result.problem.A, scene.opening
    total = np.trace(A @ A.T @ np.linalg.inv(scene.result.H))
    return quoted[RIDGE] < 1e-3 and quoted["uniform"] > 10 and np.isclose(total, quoted["total"])


STEPS = [
    StepCheck("the **dual problem**", solves_ridge),
    StepCheck("a sum with one term for each column", closes_in),
    StepCheck(
        "over twice too long, and overshoots",
        lambda s, after: s.opening["uniform"] < 1e-3 and after.opening["uniform"] > 10,
    ),
    StepCheck(
        "What is the score of column 1?",
        lambda s, after: scores_match_an_svd(s, 0.8) and scores_match_an_svd(after, 0.1),
    ),
    StepCheck("converges where", ridge_leverage_converges),
]
