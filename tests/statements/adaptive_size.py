import numpy as np

from sketchviz.lessons.adaptive_size import decrement, guarantees
from sketchviz.lessons.adaptive_size.sizes import BARE, FOUND, SAFE
from sketchviz.lessons.common.standing import TIE, leaders
from sketchviz.theory.costs import factor_flops
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck


def only_poor_sketches_are_doubled(run: Run) -> bool:
    result = run()
    return result.rejected.any() and (result.distortion[result.rejected] > 0.2**0.5).all()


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
        PresetCheck("No small sketch will do", lambda run: run().sizes[-1] > 128),
        PresetCheck(
            "An uneven penalty",
            lambda run: (
                run().outline.d_e < run(penalty=1.0).outline.d_e
                and run().sizes[-1] <= run(penalty=1.0).sizes[-1]
            ),
        ),
        ChallengeCheck({"rho": 0.5}, cheats=[{"rho": 0.9}, {"rho": 0.8}]),
        Claim("slow progress proves the sketch poor", only_poor_sketches_are_doubled),
    ],
    "work": [
        PresetCheck(
            "Nothing to save",
            lambda run: run().seconds["Doubling"] > TIE * run().seconds["Direct"],
            timed=True,
        ),
        PresetCheck("An easy problem", lambda run: "CG" in leaders(run().seconds), timed=True),
        Claim(
            "That pays when there are many unknowns",
            lambda run: leaders(run().seconds)[0] == "Doubling",
            timed=True,
        ),
    ],
    "sizes": [
        PresetCheck("A flat spectrum", lambda run: run().steps(512) < 25),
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
        Claim("off by no more than the sketch’s distortion", within_the_lemmas),
        Claim("The proven limits are safe, and far above what a run needs", within_the_theorem),
    ],
}


def good_sketches_keep_the_rate(scene, _):
    good = [run for run in scene.result if abs(run.eigenvalues - 1).max() <= 0.5]
    rates = [(run.errors[1:] / run.errors[:-1]).max() for run in (scene.result[0], *good)]
    return bool(good) and max(rates[1:]) <= 0.25 < rates[0]


def ratio_is_within_the_eigenvalues(scene, _):
    def within(run):
        ratios, (low, high) = run.errors / run.decrements, run.eigenvalues[[0, -1]]
        return low * (1 - 1e-6) <= ratios.min() and ratios.max() <= high * (1 + 1e-6)

    return all(map(within, scene.result))


def the_solver_applies_the_test_on_the_card(scene, _):
    """Each sketch's δ̃₀ is read from the figure, and must be within its distortion of the error."""
    result = scene.result
    drawn = next(s for s in scene.chart.panels[0].series if s.name == decrement.DECREMENT)
    pieces = np.split(drawn.y, np.flatnonzero(np.isnan(drawn.y)) + 1)[:-1]
    tests = [own[1:-1] > 3 * 0.25 ** np.arange(1, own.size - 1) * own[0] for own in pieces]
    failed = np.concatenate(tests)
    return (
        np.array_equal(failed, result.rejected[: failed.size])
        and failed.sum() == result.rejected.sum()
        and result.lowest[0] <= 1 / pieces[0][0] <= result.highest[0]
        and (result.distortion[result.rejected] > 0.5).all()
    )


def only_the_third_step_fails(_, after):
    values = after.result[1].decrements
    return np.isclose(values[0], 128) and [*(values[1:] > [96, 24, 6])] == [False, False, True]


def discarded_cost_less(scene, _):
    sizes, d = np.unique(scene.result.sizes), scene.result.outline.d
    costs = [factor_flops(d, m) for m in sizes]
    return sum(costs[:-1]) < costs[-1] and all(n["earlier"] < n["m"] for n in scene.numbers)


STEPS = [
    StepCheck(
        "draw a sketch twice as large",
        lambda s, _: (
            s.result.trace.reached() and s.opening["d_e"] < s.opening["m"] < s.opening["d"]
        ),
    ),
    StepCheck("at least halves it", good_sketches_keep_the_rate),
    StepCheck("lies between the extreme eigenvalues", ratio_is_within_the_eigenvalues),
    StepCheck("A good sketch never fails", the_solver_applies_the_test_on_the_card),
    StepCheck("is over the limit of 6", only_the_third_step_fails),
    StepCheck("they cost less than the last", discarded_cost_less),
    StepCheck(
        "So $m$ follows $d_e$",
        lambda before, after: 0.5 <= after.opening["m"] / before.opening["m"] <= 2,
    ),
    StepCheck(
        "it takes more rows, and fewer steps",
        lambda s, _: (
            s.numbers[0]["m"] > s.numbers[-1]["m"]
            and s.numbers[0]["tried"] < s.numbers[-1]["tried"]
            and s.numbers[0]["multiple"] >= 10
        ),
    ),
]
