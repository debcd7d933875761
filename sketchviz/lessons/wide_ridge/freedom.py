"""The error of Algorithm 1 against the degrees of freedom, as ν moves along the spectrum."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Player
from sketchviz.charts.text import number
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.spectrum_panel import spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.algorithm import Path, row_space, solve
from sketchviz.lessons.wide_ridge.errors import advice, outcomes, sweep_panels
from sketchviz.lessons.wide_ridge.setting import AtSize, clamped_size, problem_for
from sketchviz.theory.dimension import weights

NUS = (0.003, 0.01, 0.03, 0.1, 0.3, 1.0)


@dataclass(frozen=True)
class Result:
    settings: AtSize
    sigma: Array
    paths: dict[float, dict[str, Path]]  # by ν
    notes: list[str]


def run(settings: AtSize) -> Iterator[Progress[Result]]:
    problem, notes = problem_for(settings, settings.sketches)
    (m, clamp), nus, paths = clamped_size(settings.m, problem), sorted({*NUS, settings.nu}), {}
    for k, nu in enumerate(nus):
        yield Progress(k / len(nus))
        posed = replace(problem, nu=nu)
        paths[nu] = {kind: solve(posed, kind, m, settings) for kind in settings.sketches}
    yield Progress(1.0, Result(settings, row_space(problem)[1], paths, notes + clamp))


def draw(result: Result) -> Chart:
    s, sigma, nus, paths = result.settings, result.sigma, [*result.paths], [*result.paths.values()]
    freedoms = [float(weights(sigma, nu).sum()) for nu in nus]
    errors = sweep_panels(s, Axis("Degrees of freedom", low=0), freedoms, paths)
    sentences = [
        f"With ν = {number(nu)}, the filter factors add up to **{number(count)}**. "
        f"At step {s.steps}, {outcomes(case, s.steps)}."
        for nu, count, case in zip(nus, freedoms, paths, strict=True)
    ]
    player = Player("ν", nus, start=nus.index(s.nu), sentences=sentences)
    return Chart(
        [spectrum_panel(sigma, nus), *errors], "", player, result.notes + advice(paths, s.steps)
    )


VIEW = View(AtSize, run, draw, swept="nu")


TAB = Tab(
    "A smaller penalty",
    "Only ν moves. A smaller ν damps fewer singular vectors, so the same draws must cover more of "
    "them.",
    ["sketches", "m", "steps", "redrawn"],
    title="What does a smaller penalty cost?",
    from_paper=True,
)
