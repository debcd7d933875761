import numpy as np

from sketchviz.lessons.best_size import balance, model
from sketchviz.lessons.best_size.sizing import DIGITS
from sketchviz.lessons.common.standing import leaders
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def cheapest_moves(run: Run) -> str:
    rough, fine = run(digits=2.0).best, run().best
    return "grows" if fine > rough else "shrinks" if fine < rough else "stays the same"


def diminishing(result: balance.Result) -> bool:
    saved = -np.diff([errors.size for errors in result.errors[::4]])
    return bool(saved[0] > saved[1] > 0 and 0 < result.best < len(result.sizes) - 1)


def paper_share(result: model.Result) -> float:
    return float(result.paper.at_prescribed[result.settings.frames.index(result.settings.digits)])


STATEMENTS = {
    "balance": [
        PresetCheck("Few unknowns", lambda run: leaders(run().standings(run().best)) == ["Direct"]),
        PresetCheck("Slow mixing", lambda run: run().set_up.min() > 1),
        QuestionCheck(
            "You ask for sixteen digits in place of two. The cheapest sketch size…", cheapest_moves
        ),
        ChallengeCheck({"n": 8192}, cheats=[{"d": 32}]),
        Claim("saves less than the last", lambda run: diminishing(run())),
        Claim(
            "The cheapest size needs about half the work of Direct",
            lambda run: 0.4 < run().total.min() < 0.6,
        ),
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
