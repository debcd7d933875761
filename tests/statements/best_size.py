import numpy as np

from sketchviz.lessons.best_size import balance, counted, model
from sketchviz.lessons.best_size.sizing import DIGITS
from sketchviz.lessons.common.standing import leaders
from tests.statements import ChallengeCheck, Claim, PresetCheck, StepCheck


def diminishing(result: balance.Result) -> bool:
    saved = -np.diff([errors.size for errors in result.errors[::4]])
    return bool(saved[0] > saved[1] > 0 and 0 < result.best < len(result.sizes) - 1)


def paper_share(result: model.Result) -> float:
    return float(result.paper.at_prescribed[result.settings.frames.index(result.settings.digits)])


def follows_the_formula(result: counted.Result) -> bool:
    predicted = 10 / np.log10(result.sizes / 100)
    return bool(np.all((0.75 * predicted < result.steps) & (result.steps < predicted + 2)))


def is_flat(result: counted.Result) -> bool:
    near = abs(np.log2(result.sizes / result.sizes[result.best])) <= 1
    return bool(result.total[near].max() < 1.3 * result.total.min())


STATEMENTS = {
    "balance": [
        PresetCheck("Few unknowns", lambda run: leaders(run().standings(run().best)) == ["Direct"]),
        PresetCheck("A dense sketch", lambda run: run().set_up.min() > 1),
        ChallengeCheck({"n": 8192}, cheats=[{"d": 32}]),
        Claim("saves less than the last", lambda run: diminishing(run())),
    ],
    "model": [
        PresetCheck("Ten million rows", lambda run: round(100 * paper_share(run())) == 79),
        PresetCheck(
            "Balanced is not cheapest",
            lambda run: (
                run().paper.cheapest[DIGITS.index(10)] < run().settings.prescribed(1e-10) / 2
            ),
        ),
        Claim(
            "the **paper’s** grows with it",
            lambda run: run().settings.prescribed(1e-16) > run().settings.prescribed(1e-2),
        ),
    ],
    "timed": [
        PresetCheck(
            "The paper’s timings",
            lambda run: (
                np.diff(
                    np.interp(
                        [(s := run().settings).classical, s.prescribed(s.eps)],
                        run().sizes,
                        run().iterations[-1],
                    )
                )[0]
                < 0
            ),
        ),
        Claim(
            "no sketch clearly beats a direct solve",
            lambda run: "Direct" in leaders(run().standings(5)),
            timed=True,
        ),
    ],
}

STEPS = [
    StepCheck("saves fewer steps than the last", lambda s, _: follows_the_formula(s.result)),
    StepCheck("is least in between", lambda s, _: 0 < s.result.best < s.result.sizes.size - 1),
    StepCheck("what is the work", lambda _, after: abs(after.at(1000)["total"] - 20) <= 1),
    StepCheck("A shorter matrix", lambda s, after: after.result.best < s.result.best),
    StepCheck(
        "each extra row saves more",
        lambda s, after: after.opening["cheapest"] > 1.5 * s.opening["cheapest"],
    ),
    StepCheck(
        "by a factor of 2 costs little",
        lambda s, _: is_flat(s.result) and s.result.total.min() < 0.85 * s.at(400)["total"] < 25,
    ),
]
