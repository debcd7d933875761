"""The judges of the challenges, and the checks on what the page says."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from sketchviz.charts.text import number
from sketchviz.lessons.common.problem import build
from sketchviz.lessons.common.standing import TIE, leaders
from sketchviz.lessons.common.tracing import Trace
from sketchviz.lessons.solver_race import picture, race

PictureRun = Callable[..., picture.Result]
RaceRun = Callable[..., race.Result]

SIZES = (16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096)
STEP_LIMIT = 22


def compared(a: float, b: float, more: str, same: str, less: str, by: float = TIE) -> str:
    return more if a > by * b else less if b > by * a else same


def speed_up(result: picture.Result) -> float:
    """Of the sketched solver over Direct, or 0 if it was not done by then."""
    direct, sketched = result.records["direct"].finish, result.records["pcg"].finish
    return direct / sketched if direct and sketched else 0.0


def judge_speed(result: picture.Result, _frame: int) -> tuple[bool, str]:
    gain = speed_up(result)
    return gain >= 3, f"It was {number(gain)} times as fast." if gain else "Direct was done first."


def steps_go_further(run: PictureRun) -> bool:
    """Past the first step, which also gains from the sketched start."""
    sketched, cg = (run().records[name].errors for name in ("pcg", "cg"))
    level = int((cg > sketched[0]).sum()) - sketched.size  # CG's last steps down to that error
    return sketched[0] / sketched[-1] > 20 * cg[level] / cg[level + sketched.size - 1]


def winners(result: race.Result) -> list[str]:
    return leaders(result.seconds)


def _steps(trace: Trace) -> float:
    return step.iteration if (step := trace.reached()) else float("inf")


@lru_cache(maxsize=64)
def _pcg_steps(settings: race.Settings) -> float:
    return _steps(deque(race.racing(build(settings), settings, "pcg"), maxlen=1)[0])


def judge_size(result: race.Result, _frame: int) -> tuple[bool, str]:
    """Runs the next smaller sketch too, rather than trust a fixed answer."""
    s, steps = result.settings, _steps(result["pcg"])
    if steps > STEP_LIMIT:
        return False, f"With m = {s.m:,}, {STEP_LIMIT} steps were not enough."
    words = f"m = {s.m:,} took {steps} steps"
    smaller = [m for m in SIZES if m < s.m][-1:]
    if any(_pcg_steps(replace(s, m=m)) <= STEP_LIMIT for m in smaller):
        return False, f"{words}, but a smaller sketch can do it too."
    return True, f"{words}, and the next size down is too slow."


def only_pcg_copes(run: RaceRun) -> bool:
    result = run()
    small = result.settings.m < result.effective_dimension
    return small and result["ihs"].errors[-1] > 1e-6 and 30 < _steps(result["pcg"]) <= 100


def doubling_wins(run: RaceRun) -> bool:
    result = run()
    doubling, fixed = result["adaptive_pcg"], result["pcg"]
    lean = 3 * result.megabytes(doubling)[-1] < result.megabytes(fixed)[-1]
    return lean and _steps(doubling) > _steps(fixed) and winners(result)[0] == doubling.label


def win_goes_away(run: RaceRun) -> bool:
    return "CG" in winners(run(nu=1.0)) and "Direct" in winners(run(d=64))


def change_in_steps(run: RaceRun) -> str:
    ratio = _steps(run()["pcg"]) / _steps(run(nu=1e-3)["pcg"])
    if ratio < 1:
        return "fewer steps"
    return "a few more steps" if ratio < 2 else "about ten times the steps"


def larger_change(run: RaceRun) -> str:
    dense, sparse = run()["pcg"], run(sketch="countsketch")["pcg"]
    steps = max(_steps(dense) / _steps(sparse), _steps(sparse) / _steps(dense))
    set_up = dense.steps[0].seconds / sparse.steps[0].seconds
    return "The time to make the map" if set_up > steps else "The number of steps"


def pcg_is_never_behind(run: RaceRun) -> bool:
    result = run(methods=("ihs", "polyak_ihs", "pcg"), d=128)
    return all(
        own <= other * (1 + 1e-6)
        for method in ("ihs", "polyak_ihs")
        for own, other in zip(result["pcg"].errors, result[method].errors, strict=False)
    )
