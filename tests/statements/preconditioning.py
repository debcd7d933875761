import numpy as np

from sketchviz.lessons.preconditioning import valley
from sketchviz.lessons.preconditioning.maps import SIZES
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def effect_of_narrowing(run: Run) -> str:
    before, after = (run(condition=condition).steered_steps[24] for condition in (25, 100))
    return "the same" if before == after else "more" if after > before else "fewer"


def runs_away_below_half_the_step(run: Run) -> bool:
    result = run()
    margins = [2 * each.stretches[0] / result.settings.step for each in result.maps]
    pairs = zip(margins, result.growth.values(), strict=True)
    return all((margin < 1) == (growth > 1) for margin, growth in pairs)


STATEMENTS = {
    "valley": [
        PresetCheck(
            "A narrower valley",
            lambda run: (
                3.9 < run().plain_steps / run(condition=25).plain_steps < 4.1
                and effect_of_narrowing(run) == "the same"
            ),
        ),
        PresetCheck(
            "A map that does harm", lambda run: run().plain_steps == 1 < run().steered_steps[3]
        ),
        QuestionCheck(
            "Make the valley narrower and keep the sketch. How many steered steps are needed?",
            effect_of_narrowing,
        ),
        QuestionCheck(
            "The map from 8 rows is visibly wrong. Where does the steered descent end up?",
            lambda run: (
                "at the true bottom"
                if run().steered_steps[8] < valley.MOST_STEPS
                else "a little off it"
            ),
        ),
        ChallengeCheck({"condition": 100.0, "at": 16}, cheats=[{"condition": 100.0}, {"at": 16}]),
        Claim(
            "rescaled by a good map, the valley is nearly round",
            lambda run: np.ptp(np.log(run().maps[SIZES.index(24)].stretches)) < np.log(4),
        ),
        Claim(
            "Plain descent takes 58 steps, and with 24 rows the steered one takes under 10",
            lambda run: run().plain_steps == 58 and run().steered_steps[24] < 10,
        ),
    ],
    "once": [
        QuestionCheck(
            "You solved a sketch of 32 rows once. Which gets nearer the true bottom?",
            lambda run: (
                "five steps with the same map"
                if run().misses[32][-1] < run().misses[128][0]
                else "four times the rows"
            ),
        ),
        Claim("it is in the wrong place", lambda run: run().misses[12][0] > 1e-3),
        Claim(
            "the steps close in on the true bottom",
            lambda run: all(miss[-1] < miss[0] for miss in run().misses.values()),
        ),
    ],
    "overshoot": [
        PresetCheck("Shorter steps", lambda run: run().growth[4] < 1 < run(step=1.0).growth[4]),
        PresetCheck("Let PCG choose", lambda run: run().growth[4] < 1e-9),
        Claim("it lands higher on the far side", runs_away_below_half_the_step),
    ],
}
