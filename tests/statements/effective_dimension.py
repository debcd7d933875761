from typing import Any

import numpy as np

from sketchviz.charts import nearest
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def worst(run: Run, nu: float, **changes: Any) -> float:
    result = run(**changes)
    return result.worst[nearest(result.sweep.nus, nu)]


def needed(run: Run, nu: float) -> float:
    return run().smallest[nearest(run().sweep.nus, nu)]


def counted(run: Run, nu: float) -> float:
    return run().sweep.effective[nearest(run().sweep.nus, nu)]


def change(factor: float) -> str:
    return (
        "about the same" if factor < 1.2 else "about 40% more" if factor < 1.7 else "twice as many"
    )


STATEMENTS = {
    "muted": [
        PresetCheck(
            "Too small a penalty",
            lambda run: worst(run, 1e-4) > 10 and counted(run, 1e-4) > 1.5 * run().m,
        ),
        PresetCheck(
            "The photograph", lambda run: worst(run, 0.1) < 1.6 and counted(run, 0.1) < 512
        ),
        QuestionCheck(
            "You double the columns to 512, and all the new directions are far weaker than ν. To "
            "be as good as before, the sketch needs…",
            lambda run: (
                "no more rows"
                if worst(run, 0.1) < 1.15 * worst(run, 0.1, d=256)
                else "twice the rows"
            ),
        ),
        QuestionCheck(
            "Each direction has 0.95 times the strength of the one before. You make ν ten times "
            "smaller. The number of unmuted directions…",
            lambda run: (
                "grows by about 45"
                if abs(counted(run, 0.01) - counted(run, 0.1) - 45) < 2
                else "grows tenfold"
            ),
        ),
        ChallengeCheck({"m": 192}, cheats=[{"m": 64}, {"m": 256}, {"m": 96, "nu": 1.0}]),
        Claim(
            "can copy at most m of the data’s directions",
            lambda run: np.count_nonzero(run().copy) == 96,
        ),
        Claim(
            "losing those does no harm",
            lambda run: np.allclose(run().ratios[-7, 96:], 1, atol=0.01),
        ),
        Claim(
            "the worst factor stays under 1.5 at ν = 0.1, and passes 10 at ν = 0.0001",
            lambda run: worst(run, 0.1) < 1.5 and worst(run, 1e-4) > 10,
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
        *(
            Claim(
                quote,
                lambda run: all(
                    1 < needed(run, nu) / counted(run, nu) < 2.3 for nu in run().sweep.nus[:-3]
                ),
            )
            for quote in (
                "a Gaussian sketch follows d<sub>e</sub>",
                "the rows needed stay between d_e and 2.3·d_e",
                "A sketch needs rows in proportion to the effective dimension",
            )
        ),
    ],
    "columns": [
        QuestionCheck(
            "You go from 111 directions to 256, and all the new ones are far weaker than ν. How "
            "many rows does the sketch need?",
            lambda run: change(run().smallest[-1] / run().smallest[-3]),
        ),
        Claim(
            "a Gaussian sketch needs no more rows for them",
            lambda run: run().smallest[-1] < 1.2 * run().smallest[-3] < 256,
        ),
    ],
}
