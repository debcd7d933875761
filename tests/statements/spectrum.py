from typing import Any

import numpy as np

from sketchviz.lessons.spectrum import circle, rates, sweep
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck


def spread(run: Run, multiple: int, **changes: Any) -> float:
    return np.ptp(run(**changes).eigenvalues[circle.MULTIPLES.index(multiple)])


def follows_its_law(result: sweep.Result) -> bool:
    frames = [frame for frame in result.frames if frame.m >= 2 * result.dimension]
    return all(f.prediction and np.allclose(f.edges, f.prediction.edges, rtol=0.2) for f in frames)


STATEMENTS = {
    "circle": [
        PresetCheck("Sampling fails", lambda run: run().eigenvalues[circle.OPENING, 0] < 0.005),
        PresetCheck("No rows to spare", lambda run: run().eigenvalues[0, 0] < 0.1),
        ChallengeCheck(
            {"sketch": "gaussian", "at": 512},
            cheats=[
                {"at": 512},
                {"sketch": "gaussian", "at": 1024},
                {"sketch": "gaussian", "at": 16},
            ],
        ),
        Claim(
            "they close in on 1",
            lambda run: np.abs(run().eigenvalues[-1] - 1).max() < 0.3 < spread(run, 4) / 2,
        ),
        Claim(
            "Four times the rows about halve the gap",
            lambda run: 0.35 < spread(run, 64, unknowns=32) / spread(run, 16, unknowns=32) < 0.65,
        ),
    ],
    "eigenvalues": [
        PresetCheck(
            "Orthogonal is tighter",
            lambda run: run().opening.edges.lower > 0.25 and run().opening.edges.upper < 2.25,
        ),
        PresetCheck(
            "With a penalty",
            lambda run: (
                0.7 < np.sum(abs(run().opening.eigenvalues - 1) > 0.02) / run().dimension < 1.6
            ),
        ),
        PresetCheck("CountSketch fails", lambda run: run().opening.edges.lower < 0.05),
        ChallengeCheck({"nonzeros": 4}, cheats=[{"nonzeros": 4, "at": 1792}]),
        Claim("fill a known shape", lambda run: follows_its_law(run())),
        Claim(
            "predict the smallest and largest eigenvalue",
            lambda run: np.allclose(run().opening.edges, [0.25, 2.25], rtol=0.1),
        ),
    ],
    "rates": [
        Claim(
            "Under Marchenko–Pastur the latter is exactly $d/m$",
            lambda run: abs(rates.rate("pcg", run().opening.edges) - 0.25) < 0.03,
        )
    ],
}


def near_its_edges(numbers, share=0.2):
    measured, predicted = (numbers["low"], numbers["high"]), (numbers["lower"], numbers["upper"])
    return np.allclose(measured, predicted, rtol=share)


def piles_at_one(scene):
    return np.mean(abs(scene.result.frames[scene.chart.player.start].eigenvalues - 1) < 0.05) > 0.5


def gap(numbers):
    return numbers["high"] - numbers["low"]


STEPS = [
    StepCheck("it closes in on 1", lambda s, _: abs(s.result.ratios[-1] - 1).max() < 0.25),
    StepCheck(
        "runs from the [smallest to the largest eigenvalue]",
        lambda s, _: np.allclose(
            np.sort(s.result.ratios)[:, [0, -1]], s.result.eigenvalues, atol=0.005
        ),
    ),
    StepCheck("the range and the rough shape stay", lambda s, _: near_its_edges(s.opening)),
    StepCheck(
        "predict the smallest and largest eigenvalue",
        lambda s, _: all(near_its_edges(n) for n in s.numbers if n["m"] >= 400),
    ),
    StepCheck(
        "bring the upper edge down to 1.96",
        lambda s, _: np.isclose(s.at(800)["upper"], 1.96) and near_its_edges(s.at(800)),
    ),
    StepCheck("the law holds for every $A$", lambda _, after: near_its_edges(after.opening)),
    StepCheck(
        "so it replaces $d$",
        lambda s, _: all(near_its_edges(n, 0.25) for n in s.numbers) and piles_at_one(s),
    ),
    StepCheck("about halve the gap", lambda s, _: 0.4 < gap(s.at(1600)) / gap(s.at(400)) < 0.6),
]
