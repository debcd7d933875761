"""Even against odd digits by logistic regression, from random features or from the kernel."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import EPSILON, Array
from sketchviz.charts import Chart, Panel
from sketchviz.lessons.common.problem import FOURIER_GAMMA
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_curves import SIZE_AXIS, dashed, player, trials_note
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, repeat, sizes_up_to
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.curves import (
    ERROR_AXIS,
    TEST_AXIS,
    bound_notes,
    by_subspace,
    full_solution_rule,
)
from sketchviz.problems.digits import digits, fourier_features
from sketchviz.subspace import (
    Program,
    draw_subspace,
    gaussian_kernel,
    kernel_norm,
    kernel_recover,
    kernel_root,
    kernel_solution,
    minimize,
    recover_nested,
    relative_error,
    residual_norm,
    smooth_program,
)
from sketchviz.theory.recovery import first_order_bound

FEATURE_TRAINING = 1000
KERNEL_TRAINING = 400
SIZES = sizes_up_to(192)


@dataclass(frozen=True)
class FeatureSettings:
    features: int = 512
    lam: float = 1e-4
    seed: int = 0


@dataclass(frozen=True)
class Settings(FeatureSettings):
    form: str = "features"
    trials: int = 4


@dataclass(frozen=True, eq=False)
class Images:
    inputs: Array
    labels: Array

    def percent_wrong(self, weights: Array) -> float:
        return float(100 * np.mean(np.sign(self.inputs @ weights) != self.labels))


def split(inputs: Array, training: int, seed: int) -> tuple[Images, Images]:
    """Training and test images, from one row of `inputs` a digit."""
    first, rest = np.split(np.random.default_rng([seed, 1]).permutation(len(inputs)), [training])
    parity = digits()[1]
    return Images(inputs[first], parity[first]), Images(inputs[rest], parity[rest])


def feature_problem(settings: FeatureSettings) -> tuple[Program, Images]:
    inputs = fourier_features(digits()[0], settings.features, FOURIER_GAMMA, settings.seed)
    training, test = split(inputs, FEATURE_TRAINING, settings.seed)
    return smooth_program(training.inputs, training.labels, settings.lam), test


def measure(settings: Settings) -> Iterator[Progress[Sweep]]:
    return _from_kernel(settings) if settings.form == "kernel" else _from_features(settings)


def _from_features(settings: Settings) -> Iterator[Progress[Sweep]]:
    program, test = feature_problem(settings)
    solution = minimize(program)

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        sweeps = {
            kind: recover_nested(program, draw_subspace(kind, program.A, SIZES[-1], rng), SIZES)
            for kind in ("adaptive", "nystrom", "unbiased")
        }
        for _ in SIZES:
            readings: Readings = {}
            for kind, sweep in sweeps.items():
                x = next(sweep).first_order
                readings[f"{kind} test"] = test.percent_wrong(x)
                readings[f"{kind} first"] = relative_error(x, solution)
            yield readings

    facts = {"full": test.percent_wrong(solution), "unknowns": settings.features}
    blank = Sweep(SIZES, facts=facts, notes=(_split_note(FEATURE_TRAINING, test),))
    yield from repeat(trial, blank, settings.trials, settings.seed)


def _from_kernel(settings: Settings) -> Iterator[Progress[Sweep]]:
    training, held_out = split(digits()[0], KERNEL_TRAINING, settings.seed)
    K, labels, lam = gaussian_kernel(training.inputs, FOURIER_GAMMA), training.labels, settings.lam
    test = Images(gaussian_kernel(held_out.inputs, FOURIER_GAMMA, training.inputs), held_out.labels)
    solution, root = kernel_solution(K, labels, lam), kernel_root(K)
    mu = smooth_program(root, labels, lam).loss.smoothness

    def error(weights: Array) -> float:
        return kernel_norm(K, weights - solution) / kernel_norm(K, solution)

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        for m in SIZES:
            # A copy of the stream gives the very sketch that the kernel form draws next.
            residual = residual_norm(root, draw_subspace("adaptive", root, m, deepcopy(rng)))
            readings: Readings = {}
            for kind in ("adaptive", "nystrom"):
                estimates = kernel_recover(K, labels, lam, m, rng, kind=kind)
                readings[f"{kind} test"] = test.percent_wrong(estimates.first_order)
                readings[f"{kind} first"] = error(estimates.first_order)
                if kind == "adaptive":
                    zero_order = error(estimates.zero_order)
                    readings["bound"] = first_order_bound(residual, mu, lam, zero_order)
            yield readings

    facts = {
        "full": test.percent_wrong(solution),
        "unknowns": KERNEL_TRAINING,
        "rounding": EPSILON / lam,
    }
    blank = Sweep(SIZES, facts=facts, notes=(_split_note(KERNEL_TRAINING, test),))
    yield from repeat(trial, blank, settings.trials, settings.seed)


def _split_note(training: int, test: Images) -> str:
    return f"Trained on {training:,} images and tested on the other {len(test.labels):,}."


_CLOSE = 1.0  # percentage points


def draw(sweep: Sweep) -> Chart:
    facts, axis = sweep.facts, ERROR_AXIS
    errors, notes = by_subspace(sweep, "first"), [*sweep.notes, trials_note(sweep)]
    if "bound" in sweep.readings:
        axis, bound = replace(axis, title="Relative error, kernel norm"), sweep.typical("bound")
        errors += dashed(sweep, "Adaptive bound (Thm 3)", bound, above=facts["rounding"])
        notes += bound_notes(sweep, "Theorem 3", bound)
    rules = [full_solution_rule(facts["full"])]
    panels = [
        Panel("Even or odd?", SIZE_AXIS, TEST_AXIS, by_subspace(sweep, "test"), rules),
        Panel("First-order estimate", SIZE_AXIS, axis, errors),
    ]
    wrong = sweep.typical("adaptive test")
    close = [m for m, w in zip(sweep.steps, wrong, strict=True) if w <= facts["full"] + _CLOSE]
    found = (
        f"comes within a point of that at **m = {close[0]}**"
        if close
        else f"still gets **{wrong[-1]:.1f}%** wrong at m = {sweep.steps[-1]}"
    )
    sentence = (
        f"With all {facts['unknowns']:,.0f} unknowns, **{facts['full']:.1f}%** of test digits are "
        f"wrong; the adaptive subspace {found}."
    )
    quoted = {"adaptive test": "% wrong: adaptive", "nystrom test": "Nyström"}
    return Chart(panels, sentence, player(sweep, quoted), notes)


VIEW = View(Settings, measure, draw)
