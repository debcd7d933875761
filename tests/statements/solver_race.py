from sketchviz.lessons.common.standing import TIE, leaders
from sketchviz.lessons.solver_race import race
from sketchviz.lessons.solver_race.picture import speed_up
from sketchviz.lessons.solver_race.race import steps_to_target
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def compared(a: float, b: float, more: str, same: str, less: str, by: float = TIE) -> str:
    return more if a > by * b else less if b > by * a else same


def steps_go_further(run: Run) -> bool:
    """Past the first step, which also gains from the sketched start."""
    sketched, cg = (run().records[name].errors for name in ("pcg", "cg"))
    level = int((cg > sketched[0]).sum()) - sketched.size  # CG's last steps down to that error
    return sketched[0] / sketched[-1] > 20 * cg[level] / cg[level + sketched.size - 1]


def winners(result: race.Result) -> list[str]:
    return leaders(result.seconds)


def only_pcg_copes(run: Run) -> bool:
    result = run()
    small = result.settings.m < result.effective_dimension
    return small and result["ihs"].errors[-1] > 1e-6 and 30 < steps_to_target(result["pcg"]) <= 100


def doubling_wins(run: Run) -> bool:
    result = run()
    doubling, fixed = result["adaptive_pcg"], result["pcg"]
    lean = 3 * result.megabytes(doubling)[-1] < result.megabytes(fixed)[-1]
    return (
        lean
        and steps_to_target(doubling) > steps_to_target(fixed)
        and winners(result)[0] == doubling.label
    )


def win_goes_away(run: Run) -> bool:
    return "CG" in winners(run(nu=1.0)) and "Direct" in winners(run(d=64))


def change_in_steps(run: Run) -> str:
    ratio = steps_to_target(run()["pcg"]) / steps_to_target(run(nu=1e-3)["pcg"])
    if ratio < 1:
        return "fewer steps"
    return "a few more steps" if ratio < 2 else "about ten times the steps"


def larger_change(run: Run) -> str:
    dense, sparse = run()["pcg"], run(sketch="countsketch")["pcg"]
    steps = max(
        steps_to_target(dense) / steps_to_target(sparse),
        steps_to_target(sparse) / steps_to_target(dense),
    )
    set_up = dense.steps[0].seconds / sparse.steps[0].seconds
    return "The time to make the map" if set_up > steps else "The number of steps"


def pcg_is_never_behind(run: Run) -> bool:
    result = run(methods=("ihs", "polyak_ihs", "pcg"), d=128)
    return all(
        own <= other * (1 + 1e-6)
        for method in ("ihs", "polyak_ihs")
        for own, other in zip(result["pcg"].errors, result[method].errors, strict=False)
    )


STATEMENTS = {
    "picture": [
        PresetCheck(
            "Too rough a map",
            lambda run: run().set_up < run(m=1536).set_up and speed_up(run()) < 3,
            timed=True,
        ),
        QuestionCheck(
            "You cut the sketch from 1,536 rows to 512. The sketched solver is done…",
            lambda run: compared(
                speed_up(run(m=1536)), speed_up(run()), "later", "at about the same time", "sooner"
            ),
            timed=True,
        ),
        QuestionCheck(
            "Once it has its map, one step of the sketched solver costs…",
            lambda run: compared(
                run().records["pcg"].step,
                run().records["cg"].step,
                *("far more", "about as much as a step of CG", "far less than a step of CG"),
                by=3,
            ),
            timed=True,
        ),
        ChallengeCheck({"m": 1536}, timed=True),
        Claim("each cheap step goes much further", steps_go_further, timed=True),
        Claim("at least 3 times as fast as Direct", lambda run: speed_up(run()) >= 3, timed=True),
        Claim(
            "about a dozen steps",
            lambda run: 8 <= run().records["pcg"].seconds.size <= 15,
            timed=True,
        ),
    ],
    "race": [
        PresetCheck("An easy problem", lambda run: winners(run()) == ["CG"], timed=True),
        PresetCheck(
            "Few unknowns", lambda run: run()["direct"].seconds < run()["pcg"].seconds, timed=True
        ),
        PresetCheck("Too small a sketch", only_pcg_copes),
        PresetCheck("Doubling against m = 2d", doubling_wins, timed=True),
        PresetCheck(
            "Wide", lambda run: run()["cg"].error_at(run()["pcg"].reached().iteration) > 1e-6
        ),
        QuestionCheck(
            "You make ν ten times smaller, so that the valley is ten times as long. PCG needs…",
            change_in_steps,
        ),
        QuestionCheck(
            "You swap the CountSketch for a Gaussian sketch of the same size. What changes most?",
            larger_change,
            timed=True,
        ),
        ChallengeCheck({"m": 96}, cheats=[{"m": 128}, {"m": 1024}]),
        Claim(
            "A map pays when plain steps are slow",
            lambda run: winners(run()) == ["PCG"],
            timed=True,
        ),
        Claim("watch the win go away", win_goes_away, timed=True),
        Claim("Answer: ν = 1, and d = 64", win_goes_away, timed=True),
        Claim("PCG is never behind IHS or Polyak-IHS", pcg_is_never_behind),
    ],
}
