"""Direct, CG and PCG race to restore the photograph."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import EPSILON, Array
from sketchviz.charts import Axis, Chart, Gallery, Panel, Picture, Player, Rule, Series
from sketchviz.charts.palette import INK, METHOD_STYLES, Style
from sketchviz.charts.parts import Kind
from sketchviz.charts.text import counted, listed, number
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.picture import LARGE, credit, picture
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.race import ERROR_AXIS
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.common.view import View
from sketchviz.lessons.solver_race.racers import Racer, rivals, task
from sketchviz.problems.picture import Photo

NAMES = {"direct": "Direct", "cg": "CG", "pcg": "PCG"}
_FRAMES = 24
_TICK_SECONDS = 0.15
_HEAD_START_SECONDS = 1.0


@dataclass(frozen=True)
class Settings:
    m: int = 1536
    seed: int = 0
    photo: Photo | None = None


@dataclass(frozen=True)
class Record:
    """One racer: its stopwatch and error after each step, and its picture at each moment."""

    seconds: Array
    errors: Array
    frames: np.ndarray

    @property
    def finish(self) -> float | None:
        return float(self.seconds[-1]) if self.errors.size and self.errors[-1] <= TARGET else None

    @property
    def step(self) -> float:
        """The seconds that a step takes, the first apart."""
        return float(np.median(np.diff(self.seconds))) if self.seconds.size > 1 else 0.0

    def steps(self, moment: float) -> int:
        return int(np.searchsorted(self.seconds, moment, side="right"))

    def done(self, moment: float) -> bool:
        return self.finish is not None and self.finish <= moment


@dataclass(frozen=True)
class Result:
    moments: list[float]
    records: dict[str, Record]
    over: bool
    photo: Photo | None

    @property
    def set_up(self) -> float | None:
        """When PCG had its preconditioner."""
        sketched = self.records["pcg"]
        return sketched.seconds[0] - sketched.step if sketched.seconds.size else None


def run(settings: Settings) -> Iterator[Progress[Result]]:
    rng = trial_rng(settings.seed)
    sketched = Racer("pcg", settings.photo, sketch="countsketch", sketch_size=settings.m, rng=rng)
    direct, cg = rivals(settings.photo)
    racers = {"direct": direct, "cg": cg, "pcg": sketched}
    clock, end = 0.0, math.inf
    while clock < end:
        share = clock / (end if direct.ended else 4 * _HEAD_START_SECONDS)
        yield Progress(share, _so_far(racers, clock, settings.photo, over=False))
        # Direct's one step cannot be watched, so the others first have something to show.
        if sketched.ended or clock > _HEAD_START_SECONDS or direct.ended:
            direct.run_to(math.inf)
            end = direct.laps[-1].seconds
        recorded = sketched.ended and cg.laps and cg.laps[-1].seconds >= end
        clock = end if recorded else min(clock + _TICK_SECONDS, end)
        sketched.run_to(clock)
        cg.run_to(clock)
    yield Progress(1.0, _so_far(racers, clock, settings.photo, over=True))


def _so_far(racers: dict[str, Racer], clock: float, photo: Photo | None, *, over: bool) -> Result:
    laps = {
        name: [lap for lap in racer.laps if lap.seconds <= clock] for name, racer in racers.items()
    }
    finishes = [lap.seconds for own in laps.values() for lap in own[-1:] if lap.error <= TARGET]
    # While the race is on, every watcher is sent each drawing, so these hold few frames.
    times = (*np.linspace(0, clock, _FRAMES), *finishes) if over else (0, clock)
    moments = sorted({math.ceil(1000 * moment) / 1000 for moment in times})
    records = {}
    for name, own in laps.items():
        seconds = np.array([lap.seconds for lap in own])
        pictures = [np.full(LARGE**2, np.nan, np.float16), *(lap.pixels for lap in own)]
        frames = np.array([pictures[k] for k in np.searchsorted(seconds, moments, side="right")])
        records[name] = Record(seconds, np.array([lap.error for lap in own]), frames)
    return Result(moments, records, over, photo)


def _time(seconds: float) -> str:
    return f"{seconds:.2f} s"


def _picture(method: str, record: Record, moments: list[float]) -> Picture:
    def caption(moment: float) -> str:
        steps = counted(record.steps(moment), "step")
        if record.done(moment):
            return f"done in {_time(record.seconds[-1])}"
        if record.steps(moment):
            return f"{steps}, not done"
        return "setting up…" if method == "pcg" else "nothing yet…"

    return picture(NAMES[method], record.frames, [caption(moment) for moment in moments])


def _sentence(result: Result, moment: float) -> str:
    sketched, cg = result.records["pcg"], result.records["cg"]
    if not sketched.steps(moment):
        state = "is still setting up"
    else:
        steps = counted(sketched.steps(moment), "step")
        state = f"paid **{_time(result.set_up or 0)}** for its set-up, " + (
            f"then needed only **{steps}**" if sketched.done(moment) else f"and has taken {steps}"
        )
    words = f"PCG {state}; CG has taken {counted(cg.steps(moment), 'step')}" + (
        "." if cg.done(moment) else " and is not done."
    )
    if result.over and any(record.done(moment) for record in result.records.values()):
        finishes = {NAMES[name]: record.finish for name, record in result.records.items()}
        words += " " + standing(finishes, _time)
    return words


def _curve(method: str, record: Record, clock: float) -> Series:
    """Nothing moves before the first step."""
    waited = record.seconds[0] if record.seconds.size else clock
    seconds = np.array([0, waited, *record.seconds])
    errors = np.array([1, 1, *np.maximum(record.errors, EPSILON**2)])
    kind: Kind = "path" if method == "pcg" and seconds.size < 40 else "line"
    return Series(NAMES[method], seconds, errors, METHOD_STYLES[method], kind, size=6)


def _error_panel(result: Result) -> Panel:
    clock, style = result.moments[-1], METHOD_STYLES["pcg"]
    paid, (low, high) = [0, result.set_up or clock], (ERROR_AXIS.low, ERROR_AXIS.high)
    return Panel(
        "",
        Axis("Seconds", low=0, high=1.05 * max(clock, 1)),
        ERROR_AXIS,
        [
            Series("Set-up of PCG", paid, np.full(2, low), style, "band", np.full(2, high)),
            *(_curve(method, record, clock) for method, record in result.records.items()),
        ],
        [
            Rule("target", "y", TARGET, along=0.7),
            Rule("now", "x", result.moments, 0.96, style=Style(INK), handle=True),
        ],
    )


def draw(result: Result) -> Chart:
    moments, records = result.moments, result.records
    pictures = [_picture(method, record, moments) for method, record in records.items()]
    first = min(record.finish or moments[-1] for record in records.values())
    opening = int(np.searchsorted(moments, first)) if result.over else -1
    player = Player(
        "Time",
        moments,
        [_time(moment) for moment in moments],
        opening,
        autoplay=result.over,
        sentences=[_sentence(result, moment) for moment in moments],
    )
    notes = [
        credit(result.photo),
        "The solvers take turns on one core of this server, each with its own stopwatch. Direct "
        "and CG use no randomness, so they run once and that run is reused.",
    ]
    if result.photo:
        notes.append(
            "Direct does the same work on any photograph, so its time is that of the run on the "
            "bundled one, and its picture is the exact answer."
        )
    if result.over and (lost := [NAMES[name] for name, own in records.items() if not own.finish]):
        notes.append(
            f"{listed(lost)} had not reached an error of {number(TARGET)} when Direct ended, and "
            f"{'were' if lost[1:] else 'was'} stopped."
        )
    panels = Gallery("", pictures, width=1.65), _error_panel(result)
    return Chart(panels, player=player, notes=notes)


def numbers(result: Result, _frame: int) -> dict[str, float]:
    """‖Ax* − y‖²/‖y‖², to one digit."""
    data, answer = task(result.photo).data, task(result.photo).answer
    residual = data.times(answer) - data.y
    return {"misfit": float(f"{residual @ residual / (data.y @ data.y):.0e}")}


VIEW = View(Settings, run, draw, timed=True, numbers=numbers)


def speed_up(result: Result) -> float:
    """Of PCG over Direct, or 0 if it was not done by then."""
    direct, sketched = result.records["direct"].finish, result.records["pcg"].finish
    return direct / sketched if direct and sketched else 0.0


def judge_speed(result: Result, _frame: int) -> tuple[bool, str]:
    gain = speed_up(result)
    return gain >= 3, f"It was {number(gain)} times as fast." if gain else "Direct was done first."


ROUGH = {"m": 512}


TAB = Tab(
    "The photograph",
    "**Direct** does one huge factorisation, and **CG** takes many cheap steps. **PCG** first pays "
    "for a preconditioner from a sketch of m rows, so that each cheap step goes much further.",
    ["m"],
    presets=[
        Preset(
            "Too small a sketch",
            "The set-up costs less, but with m below d<sub>e</sub> the steps eat up the saving.",
            ROUGH,
        )
    ],
    challenge=Challenge(
        "Choose m so that PCG is done at least 3 times as fast as Direct.",
        ROUGH,
        ["m"],
        judge_speed,
    ),
)
