import numpy as np

from sketchviz.lessons.adaptive_size import guarantees
from sketchviz.lessons.adaptive_size.sizes import BARE, FOUND, SAFE
from sketchviz.lessons.common.standing import TIE, leaders
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def only_poor_maps_are_doubled(run: Run) -> bool:
    result = run()
    return result.rejected.any() and (result.distortion[result.rejected] > 0.2**0.5).all()


def effect_of_more_unknowns(run: Run) -> str:
    growth = run().sizes[-1] / run(d=128).sizes[-1]
    return "grows as much" if growth > 2 else "shrinks" if growth < 0.5 else "stays about the same"


def three_sizes(run: Run) -> bool:
    result = run()
    bare, found, safe = (result.steps(result.marked[name]) for name in (BARE, FOUND, SAFE))
    return bare > 1.5 * found and found >= safe


def within_the_lemmas(run: Run) -> bool:
    ratios = guarantees.ratios(run())
    return np.nanmax(ratios / run().highest) <= 1 <= np.nanmin(ratios / run().lowest)


def within_the_theorem(run: Run) -> bool:
    limits = guarantees.limits(run().outline)
    assert limits
    return run().rejected.sum() <= limits.doublings and 4 * run().sizes[-1] < limits.size


STATEMENTS = {
    "doubling": [
        PresetCheck(
            "A lenient test",
            lambda run: (
                run().sizes[-1] < run(rho=0.2).sizes[-1]
                and run().sizes.size > run(rho=0.2).sizes.size
            ),
        ),
        PresetCheck(
            "The photograph", lambda run: run().trace.reached() and run().sizes[-1] <= 1024
        ),
        PresetCheck("No small map will do", lambda run: run().sizes[-1] > 128),
        PresetCheck(
            "An uneven penalty",
            lambda run: (
                run().outline.d_e < run(penalty=1.0).outline.d_e
                and run().sizes[-1] <= run(penalty=1.0).sizes[-1]
            ),
        ),
        QuestionCheck(
            "Go from 128 unknowns to 512, adding only weak directions. The final sketch…",
            effect_of_more_unknowns,
        ),
        QuestionCheck(
            "Does the final m tell you how many directions are strong?",
            lambda run: (
                "No, it depends on the test too"
                if run().sizes[-1] > 4 * run(rho=0.8).sizes[-1]
                else "Yes, within a factor of 2"
            ),
        ),
        ChallengeCheck({"rho": 0.5}, cheats=[{"rho": 0.9}, {"rho": 0.8}]),
        Claim("slow progress proves the map poor", only_poor_maps_are_doubled),
        Claim(
            "the stretches close in on 1. It stops well short of d = 512",
            lambda run: run().sizes[-1] <= 256 and run().lowest[-1] > 0.3 and run().highest[-1] < 2,
        ),
    ],
    "work": [
        PresetCheck(
            "Nothing to save",
            lambda run: run().seconds["Doubling"] > TIE * run().seconds["Direct"],
            timed=True,
        ),
        PresetCheck("An easy valley", lambda run: "CG" in leaders(run().seconds), timed=True),
        Claim(
            "With few strong directions, doubling finishes first",
            lambda run: leaders(run().seconds)[0] == "Doubling",
            timed=True,
        ),
    ],
    "sizes": [
        PresetCheck("Every direction strong", lambda run: run().steps(512) < 25),
        Claim("All three reach the same answer", three_sizes),
        Claim(
            "is about where PCG merely works", lambda run: 15 < run().steps(run().marked[BARE]) < 40
        ),
        Claim(
            "ends near **10·d<sub>e</sub>**",
            lambda run: 5 < run().marked[FOUND] / run().outline.d_e < 25,
        ),
    ],
    "guarantees": [
        Claim("off by no more than the map’s worst stretch", within_the_lemmas),
        Claim("The proven limits are safe, and far above what a run needs", within_the_theorem),
    ],
}
