"""The refreshed methods beside PCG with one sketch: Figures 1 to 3 of the paper."""

from collections.abc import Iterator
from dataclasses import dataclass

from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.refreshed.trials import Runs, TrialSettings, repeat, runnable

RACERS = ("pcg", "refreshed_ihs", "refreshed_polyak_ihs", "fcg", "gcc")


@dataclass(frozen=True)
class Settings(TrialSettings):
    iterations: int = 10
    momentum: float = 0.3
    directions: int = 1


@dataclass(frozen=True)
class Result:
    settings: Settings
    runs: dict[str, Runs]
    notes: tuple[str, ...]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s, notes = runnable(settings, len(RACERS) * settings.iterations)
    solvers = [
        {"method": method, "momentum": s.momentum, "directions": s.directions} for method in RACERS
    ]
    return repeat(
        s,
        solvers,
        s.iterations,
        lambda runs: Result(s, dict(zip(RACERS, runs, strict=True)), notes),
    )
