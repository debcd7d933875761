"""Recovery for losses with kinks: two sketched duals beside an arbitrary subgradient."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import EPSILON, Array, norm
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress, SettingsError
from sketchviz.lessons.common.subspace_trials import (
    MatrixSettings,
    Readings,
    Sweep,
    matrix,
    repeat,
    sizes_up_to,
    targets,
)
from sketchviz.subspace import (
    DualityGapError,
    NonsmoothProgram,
    draw_subspace,
    nonsmooth_program,
    recover_nonsmooth,
    residual_norm,
    solve_nonsmooth,
)
from sketchviz.theory.recovery import nonsmooth_bound

ROUTES = ("plain", "restricted", "arbitrary")


@dataclass(frozen=True)
class Settings(MatrixSettings):
    decay: float = 0.85
    n: int = 128
    d: int = 256
    loss: str = "l1"
    lam: float = 1e-2


@dataclass(frozen=True)
class Kinks:
    """One draw. Arrays are [size, row], for the sizes whose solve was certified."""

    sizes: list[int]
    residuals: Array
    optimal: Array
    easiest: Array
    on_kink: NDArray[np.bool_]
    skipped: list[int]


def pose(settings: Settings) -> NonsmoothProgram:
    """Real targets, or their signs for the hinge loss."""
    A, values = matrix(settings)[0], targets(settings, signs=False)
    labels = np.where(values > 0, 1.0, -1.0) if settings.loss == "hinge" else values
    return nonsmooth_program(A, labels, settings.lam, settings.loss)


def _sizes(settings: Settings) -> list[int]:
    return sizes_up_to(min(settings.n, settings.d) * 3 // 4)


def _refusal(error: DualityGapError) -> SettingsError:
    return SettingsError(
        f"The duality gap stays at {error.gap:.0e}, too wide to trust the solution, so there is "
        "nothing to measure. Mapping back from the dual magnifies rounding by 1/λ: raise λ."
    )


def measure(settings: Settings) -> Iterator[Progress[Sweep]]:
    program, sizes = pose(settings), _sizes(settings)
    try:
        full = solve_nonsmooth(program)
    except DualityGapError as error:
        raise _refusal(error) from None

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        whole = draw_subspace("adaptive", program.A, sizes[-1], rng)
        for m in sizes:
            subspace = whole.leading(m)
            residual = residual_norm(program.A, subspace)
            bound = nonsmooth_bound(residual, program.loss.lipschitz, program.lam)
            try:
                found = recover_nonsmooth(program, subspace)
            except DualityGapError as error:
                yield {**dict.fromkeys(ROUTES), "bound": bound, "gap": error.gap}
                continue
            yield {
                "plain": norm(found.plain_dual - full.x),
                "restricted": norm(found.restricted_dual - full.x),
                "arbitrary": norm(found.arbitrary_subgradient - full.x),
                "bound": bound,
                "gap": found.gap,
            }

    facts = {
        "length": norm(full.x),
        "gap": max(full.gap, EPSILON),
        # By strong convexity, a solve is within √gap times this of its optimum.
        "reach": math.sqrt(2 * program.value(np.zeros(settings.d)) / program.lam),
    }
    yield from repeat(trial, Sweep(sizes, facts=facts), settings.trials, settings.seed)


def find_kinks(settings: Settings) -> Iterator[Progress[Kinks]]:
    program, sizes = pose(settings), _sizes(settings)
    whole = draw_subspace("adaptive", program.A, sizes[-1], trial_rng(settings.seed, 0))
    solved, skipped, rows = [], [], []
    for done, m in enumerate(sizes, start=1):
        try:
            found = recover_nonsmooth(program, whole.leading(m))
        except DualityGapError as error:
            skipped.append(m)
            if skipped == sizes:
                raise _refusal(error) from None
        else:
            residuals = program.A @ found.zero_order - program.loss.labels
            rows.append((residuals, found.optimal_slopes, found.easiest_slopes, found.on_kink))
            solved.append(m)
        if solved:
            residuals, optimal, easiest, on_kink = map(np.array, zip(*rows, strict=True))
            kinks = Kinks([*solved], residuals, optimal, easiest, on_kink, [*skipped])
            yield Progress(done / len(sizes), kinks)
