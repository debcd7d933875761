from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.refreshed import maps, race
from sketchviz.lessons.refreshed.step import one_step_rate
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def ranking(result: maps.Result) -> list[str]:
    return sorted(maps.NAMES, key=lambda method: result.total(method)[-1])


def piles_up(result: maps.Result) -> bool:
    kept, fresh = (result.errors[m][-1] / result.total(m)[-1] for m in ("ihs", "refreshed_ihs"))
    return bool(kept[[0, -1]].sum() > 0.4 > 0.25 > fresh[[0, -1]].sum())


def race_order(result: race.Result) -> list[str]:
    return sorted(race.NAMES, key=result.final)


def best_rate(run: Run, **changes: object) -> float:
    result = run(view="step", trials=5, **changes)
    return one_step_rate(result.runs[result.best])


STATEMENTS = {
    "maps": [
        PresetCheck("Barely enough rows", lambda run: run().total("refreshed_ihs")[-1] > 0.5),
        QuestionCheck(
            "You make the valley a thousand times narrower. With new maps, the solver…",
            lambda run: (
                "slows down"
                if run().total("refreshed_ihs")[5] > 2 * run(power=1.0).total("refreshed_ihs")[5]
                else "keeps its pace"
            ),
        ),
        ChallengeCheck({"m": 512, "sketch": "srht"}, cheats=[{"m": 192}]),
        Claim("the error lingers in those same directions", lambda run: piles_up(run())),
        Claim(
            "one map with memory does better still",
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
            "new maps at best draw about level with one map, and momentum harms them",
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
