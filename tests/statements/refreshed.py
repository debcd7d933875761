import numpy as np

from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.refreshed import race, redraw
from sketchviz.lessons.refreshed.step import one_step_rate
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck


def ranking(result: redraw.Result) -> list[str]:
    return sorted(redraw.NAMES, key=lambda method: result.total(method)[-1])


def piles_up(result: redraw.Result) -> bool:
    kept, fresh = (result.errors[m][-1] / result.total(m)[-1] for m in ("ihs", "refreshed_ihs"))
    return bool(kept[[0, -1]].sum() > 0.4 > 0.25 > fresh[[0, -1]].sum())


def race_order(result: race.Result) -> list[str]:
    return sorted(race.NAMES, key=result.final)


def best_rate(run: Run, **changes: object) -> float:
    result = run(view="step", trials=5, **changes)
    return one_step_rate(result.runs[result.best])


def rate(result: redraw.Result, method: str, since: int = 0) -> float:
    errors = result.total(method)[since:]
    return float((errors[-1] / errors[0]) ** (1 / (errors.size - 1)))


def lingers_at_the_ends(result: redraw.Result) -> bool:
    parts = result.errors["ihs"][-1]
    return bool(parts[[0, -1]].min() > 100 * parts[abs(result.eigenvalues - 1) < 0.3].max())


def shrinks_evenly(result: redraw.Result) -> bool:
    parts = result.errors["refreshed_ihs"][-1]
    return bool(
        parts.max() < 100 * parts.min() and abs(rate(result, "refreshed_ihs") - 0.25) < 0.04
    )


STATEMENTS = {
    "maps": [
        PresetCheck("Barely enough rows", lambda run: run().total("refreshed_ihs")[-1] > 0.5),
        ChallengeCheck({"m": 512, "sketch": "srht"}, cheats=[{"m": 192}]),
        Claim("lingers at the extreme eigenvalues", lambda run: piles_up(run())),
        Claim(
            "PCG does better still",
            lambda run: ranking(run()) == ["pcg", "refreshed_ihs", "ihs"],
        ),
    ],
    "race": [
        PresetCheck(
            "The paper’s race",
            lambda run: race_order(run())[::4] == ["pcg", "refreshed_polyak_ihs"],
        ),
        PresetCheck("Too much momentum", lambda run: run().final("refreshed_polyak_ihs") > 0.01),
        Claim(
            "a direct solve is quickest",
            lambda run: leaders(run().seconds()) == ["Direct"],
            timed=True,
        ),
        Claim(
            "at best draw about level with PCG in steps, and momentum harms them",
            lambda run: (
                run().final("pcg") < 3 * run().final("gcc")
                and run().final("refreshed_ihs") < run().final("refreshed_polyak_ihs")
            ),
        ),
    ],
    "momentum": [
        Claim(
            "momentum only repeats them", lambda run: run(trials=2).refreshed.measured.argmin() == 0
        )
    ],
    "step": [
        Claim(
            "theory gives the mean error exactly",
            lambda run: abs(best_rate(run) / run(trials=5).settings.moments.best_rate - 1) < 0.25,
        )
    ],
    "fixed_step": [
        Claim(
            "and so predict the mean error",
            lambda run: 0.5 < run().sweep.runs[0].mean[-1] / run().from_spectra[0, -1] < 2,
        )
    ],
    "fixed_momentum": [
        Claim(
            "the right momentum cancels much of them",
            lambda run: (fixed := run(trials=2).fixed).measured[fixed.best] < fixed.measured[0] / 2,
        )
    ],
}

STEPS = [
    StepCheck("The parts at both ends", lambda s, _: lingers_at_the_ends(s.result)),
    StepCheck("every part gets the average factor", lambda s, _: shrinks_evenly(s.result)),
    StepCheck(
        "how many refreshed steps",
        lambda s, after: (
            0.5 < rate(s.result, "ihs", since=7) < 0.7
            and 2e-10 < after.result.total("refreshed_ihs")[10] < 5e-9
        ),
    ),
    StepCheck(
        "only adds noise",
        lambda s, _: (
            abs(s.result.fixed.measured.min() - 0.25) < 0.08
            and (np.diff(s.result.refreshed.measured) > 0).all()
        ),
    ),
    StepCheck(
        "at least as fast",
        lambda s, _: rate(s.result, "pcg") < min(0.25, rate(s.result, "refreshed_ihs")),
    ),
]
