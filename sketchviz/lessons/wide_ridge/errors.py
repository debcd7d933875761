"""The error of Algorithm 1 against iterations, sketch size and degrees of freedom."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.wide_ridge.algorithm import Path, solve
from sketchviz.lessons.wide_ridge.setting import Compared, clamped_size, problem_for, sketch_sizes
from sketchviz.problems.problem import Problem

NUS = (1.0, 0.3, 0.1, 0.03, 0.01, 0.003)


@dataclass(frozen=True)
class AtSize(Compared):
    m: int = 512


@dataclass(frozen=True)
class Case:
    m: int
    nu: float
    freedom: float  # d_λ


@dataclass(frozen=True)
class Result:
    settings: Compared
    columns: int
    cases: list[Case]
    paths: dict[str, list[Path]]  # for each sketch begun, one for each case done
    notes: list[str]


def _sweep(
    settings: Compared, runs: Sequence[tuple[Problem, int]], notes: list[str]
) -> Iterator[Progress[Result]]:
    cases = [Case(m, problem.nu, float(problem.weights.sum())) for problem, m in runs]
    columns, kinds = runs[0][0].A.shape[1], settings.sketches
    paths: dict[str, list[Path]] = {}
    for problem, m in runs:
        for kind in kinds:
            paths = paths | {kind: [*paths.get(kind, []), solve(problem, kind, m, settings)]}
            done = sum(map(len, paths.values())) / (len(runs) * len(kinds))
            yield Progress(done, Result(settings, columns, cases, paths, notes))


def against_iterations(settings: AtSize) -> Iterator[Progress[Result]]:
    problem, notes = problem_for(settings, settings.sketches)
    m, clamp = clamped_size(settings.m, problem)
    yield from _sweep(settings, [(problem, m)], notes + clamp)


def against_size(settings: Compared) -> Iterator[Progress[Result]]:
    problem, notes = problem_for(settings, settings.sketches)
    yield from _sweep(settings, [(problem, m) for m in sketch_sizes(problem)], notes)


def against_freedom(settings: AtSize) -> Iterator[Progress[Result]]:
    """Sweeps ν, whatever the settings say it is."""
    problem, notes = problem_for(settings, settings.sketches)
    m, clamp = clamped_size(settings.m, problem)
    yield from _sweep(settings, [(replace(problem, nu=nu), m) for nu in NUS], notes + clamp)
