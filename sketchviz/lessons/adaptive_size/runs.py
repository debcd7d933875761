"""An adaptive solver doubling its sketch, beside PCG with the customary m = 2d."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import TARGET, Trace, affordable, follow
from sketchviz.theory import costs

_MOST_ITERATIONS = 200


@dataclass(frozen=True)
class Settings(ProblemSettings):
    d: int = 512
    decay: float = 0.7
    method: str = "adaptive_pcg"
    rho: float = 0.2
    first_m: int = 1
    sketch: str = "countsketch"
    nonzeros: int = 4


@dataclass(frozen=True)
class Result:
    settings: Settings
    n: int  # the longer side of A, and
    d: int  # the shorter
    wide: bool
    effective_dimension: float
    initial_error: float
    notes: tuple[str, ...]
    adaptive: Trace
    baseline: Trace | None = None

    def flops(self, trace: Trace) -> Array:
        """Spent by the start and by each accepted step, rejected work included."""
        n, d, settings = self.n, self.d, self.settings
        total, size, spent = 0.0, None, [0.0]
        for step in trace.steps:
            m = step.sketch_size or n
            one_step = costs.product_flops(n, d) + costs.precondition_flops(d, m)
            if m != size:  # a new sketch, a new factor and a fresh gradient
                sketching = costs.sketch_flops(settings.sketch, n, d, m, settings.nonzeros)
                total += (sketching if m < n else 0) + costs.factor_flops(d, m) + one_step
            total, size = total + one_step, m
            if step.accepted:
                spent.append(total)
        return np.array(spent)


def run(settings: Settings) -> Iterator[Progress[Result]]:
    yield Progress(0.0)
    problem = build(settings)
    sketch, notes = affordable(settings.sketch, problem)
    settings = replace(settings, sketch=sketch)
    d, n = sorted(problem.A.shape)

    def traces(method: str, m: int) -> Iterator[tuple[float, Trace]]:
        for trace in follow(
            problem,
            method,
            max_iter=_MOST_ITERATIONS,
            timed=True,
            sketch=sketch,
            sketch_size=m,
            nonzeros=settings.nonzeros,
            deviation=settings.rho,
            rng=trial_rng(settings.seed),
        ):
            error = min(trace.errors, default=1.0)
            yield float(np.log(np.clip(error, TARGET, 1)) / np.log(TARGET)), trace

    facts = problem.wide, problem.effective_dimension, problem.initial_error
    for share, trace in traces(settings.method, settings.first_m):
        result = Result(settings, n, d, *facts, notes, trace)
        yield Progress(share / 2, result)
    for share, trace in traces("pcg", 2 * d):
        yield Progress((1 + share) / 2, replace(result, baseline=trace))


def remarks(result: Result) -> list[str]:
    notes = [*result.notes, *result.adaptive.notes]
    if result.settings.rho >= 0.25:
        notes.append("The paper’s theorem covers only ρ < ¼.")
    if result.wide:
        notes.append("A is wide, so the test watches the dual’s error, and d is the shorter side.")
    return notes
