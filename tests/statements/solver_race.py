import numpy as np

from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.solver_race import race
from sketchviz.lessons.solver_race.picture import speed_up
from sketchviz.lessons.solver_race.race import steps_to_target
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck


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
            "Too small a sketch",
            lambda run: run().set_up < run(m=1536).set_up and speed_up(run()) < 3,
            timed=True,
        ),
        ChallengeCheck({"m": 1536}, timed=True),
        Claim("each cheap step goes much further", steps_go_further, timed=True),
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
        ChallengeCheck({"m": 96}, cheats=[{"m": 128}, {"m": 1024}]),
        Claim(
            "A sketch pays when plain steps are slow",
            lambda run: winners(run()) == ["PCG"],
            timed=True,
        ),
        Claim("watch the win go away", win_goes_away, timed=True),
        Claim("PCG is never behind IHS or Polyak-IHS", pcg_is_never_behind),
    ],
}


def all_end_at_one_picture(scene, _):
    direct, pcg = (scene.result.records[name].frames[-1] for name in ("direct", "pcg"))
    return np.abs(direct - pcg).mean() < 0.01


def starts_near_the_misfit(scene, _):
    return 0.1 < scene.result.records["pcg"].errors[0] / scene.opening["misfit"] < 10


def cg_keeps_its_bound(scene, _):
    """It lands in two steps here, and six times √κ steps bring the bound to about the target."""
    path = next(series for series in scene.chart.panels[0].series if series.name == "CG")
    roots = np.array([3.0, 30.0, 1000.0])
    bounds = 4 * ((roots - 1) / (roots + 1)) ** (2 * 6 * roots)
    return np.hypot(path.x[2], path.y[2]) < 1e-9 and (abs(np.log10(bounds) + 10) < 0.5).all()


def steps_follow_the_formula(scene, _):
    """Closely from three times the dimension on, and no worse than it below that."""
    ratios = np.array([n["t"] / n["predicted"] for n in scene.numbers])
    ample = np.array([n["m"] >= 3 * n["d_e"] for n in scene.numbers])
    return (abs(ratios[ample] - 1) < 0.25).all() and (ratios[~ample] < 1).all()


def main_terms_are_most_of_the_work(scene, _):
    n = scene.opening
    counted = [scene.result.work(method)[-1] / 1e6 for method in ("direct", "pcg")]
    main = n["direct"], n["sketch"] + n["factor"] + n["step"] * n["t"]
    return np.allclose(main, counted, rtol=0.25)


def rule_picks_the_winner(numbers):
    units = {name: numbers[f"{name.lower()}_units"] for name in ("Direct", "CG", "PCG")}
    return min(units, key=units.get) == numbers["winner"]


STEPS = [
    StepCheck("so it ends at $x^*$", all_end_at_one_picture, timed=True),
    StepCheck("about as small as the misfit", starts_near_the_misfit, timed=True),
    StepCheck("The number of steps $t$ grows only like", cg_keeps_its_bound),
    StepCheck("each step multiplies the error by", steps_follow_the_formula),
    StepCheck("The curves count small terms too", main_terms_are_most_of_the_work),
    StepCheck("$d_e$ replaces $d$", steps_follow_the_formula),
    StepCheck(
        "The smallest wins",
        lambda before, after: (
            all(rule_picks_the_winner(scene.opening) for scene in (before, after))
            and (after.opening["winner"], after.opening["d_e"]) == ("Direct", 30)
        ),
    ),
    StepCheck(
        "Drag through the three problems",
        lambda s, _: (
            [n["winner"] for n in s.numbers] == ["Direct", "CG", "PCG"]
            and all(map(rule_picks_the_winner, s.numbers))
        ),
    ),
]
