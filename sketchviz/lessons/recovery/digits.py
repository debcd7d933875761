"""Test error and recovery error on the digits, from random features or from the kernel."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from itertools import chain, repeat

import numpy as np

from sketchviz import subspace
from sketchviz.arrays import EPSILON, Array
from sketchviz.charts import Chart, Rule
from sketchviz.charts.palette import BROWN, PINK, Style
from sketchviz.lessons.common.controls import Choice
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import FOURIER_GAMMA
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.recovery import (
    ADAPTIVE,
    ERROR_AXIS,
    SUBSPACES,
    against_size,
    dashed,
    recovered,
    size_player,
    trials_note,
)
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, sizes_up_to, sweep_trials
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery import curves as shared
from sketchviz.lessons.recovery.classify import Examples, feature_problem, split
from sketchviz.problems.digits import digits
from sketchviz.theory.recovery import first_order_bound

KERNEL_TRAINING = 400
SIZES = sizes_up_to(192)
_THREE = ADAPTIVE, Style(BROWN, "triangle-up"), Style(PINK, "star")
_LOOKS = {
    **SUBSPACES,
    **{f"power {q}": (f"q = {q}", style) for q, style in enumerate(_THREE)},
    **{f"round {t}": (f"Round {t}", style) for t, style in enumerate(_THREE, start=1)},
}


@dataclass(frozen=True)
class Settings:
    form: str = "features"
    compare: str = "subspaces"
    features: int = 256
    lam: float = 1e-4
    trials: int = 2
    seed: int = 0


def run(settings: Settings) -> Iterator[Progress[Sweep]]:
    return _from_kernel(settings) if settings.form == "kernel" else _from_features(settings)


def _estimates(
    program: subspace.Program, compare: str, rng: np.random.Generator
) -> Iterator[dict[str, Array | None]]:
    """For each size, every rival's estimate. It is None after a divergence."""

    def drawn(kind: str = "adaptive", power: int = 0) -> subspace.Subspace:
        return subspace.draw_subspace(kind, program.A, SIZES[-1], rng, power=power)

    if compare == "rounds":
        whole = drawn(power=2)
        for m in SIZES:
            steps = subspace.refinement_steps(program, whole.leading(m))
            points = chain((found.first_order for found in steps), repeat(None))
            yield {f"round {t}": next(points) for t in (1, 2, 3)}
        return
    if compare == "power":
        bases = {f"power {q}": drawn(power=q) for q in range(3)}
    else:
        bases = {kind: drawn(kind) for kind in ("adaptive", "nystrom", "unbiased")}
    for found in recovered(program, bases, SIZES):
        yield {key: found[f"{key} first"] for key in bases}


def _from_features(s: Settings) -> Iterator[Progress[Sweep]]:
    program, solution, test = feature_problem("digits", s.features, s.lam, s.seed)

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        for found in _estimates(program, s.compare, rng):
            row: Readings = {}
            for key, x in found.items():
                row[f"{key} test"] = None if x is None else test.percent_wrong(x)
                row[f"{key} first"] = None if x is None else subspace.relative_error(x, solution)
            yield row

    facts = {"full": test.percent_wrong(solution), "tested": len(test.labels)}
    return sweep_trials(trial, Sweep(SIZES, facts=facts), s.trials, s.seed)


def _from_kernel(s: Settings) -> Iterator[Progress[Sweep]]:
    training, held_out = split(*digits(), KERNEL_TRAINING, s.seed)
    K, labels = subspace.gaussian_kernel(training.inputs, FOURIER_GAMMA), training.labels
    across = subspace.gaussian_kernel(held_out.inputs, FOURIER_GAMMA, training.inputs)
    test = Examples(across, held_out.labels)
    solution, root = subspace.kernel_solution(K, labels, s.lam), subspace.kernel_root(K)
    mu = subspace.smooth_program(root, labels, s.lam).loss.smoothness

    def error(weights: Array) -> float:
        return subspace.kernel_norm(K, weights - solution) / subspace.kernel_norm(K, solution)

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        for m in SIZES:
            # A copy of the stream gives the very sketch that the kernel form draws next.
            same = subspace.draw_subspace("adaptive", root, m, deepcopy(rng))
            row: Readings = {}
            for kind in ("adaptive", "nystrom"):
                found = subspace.kernel_recover(K, labels, s.lam, m, rng, kind=kind)
                row[f"{kind} test"] = test.percent_wrong(found.first_order)
                row[f"{kind} first"] = error(found.first_order)
                if kind == "adaptive":
                    residual = subspace.residual_norm(root, same)
                    row["bound"] = first_order_bound(residual, mu, s.lam, error(found.zero_order))
            yield row

    facts = {"full": test.percent_wrong(solution), "tested": len(across)}
    blank = Sweep(SIZES, facts=facts | {"rounding": EPSILON / s.lam})
    return sweep_trials(trial, blank, s.trials, s.seed)


def draw(sweep: Sweep) -> Chart:
    facts, axis, errors = sweep.facts, ERROR_AXIS, shared.curves(sweep, "first", _LOOKS)
    notes = [f"The {facts['tested']:,.0f} test images were not trained on.", trials_note(sweep)]
    if "bound" in sweep.readings:
        axis, bound = replace(axis, title="Relative error, kernel norm"), sweep.typical("bound")
        errors += dashed(sweep, "Adaptive at most", bound, above=facts["rounding"])
        notes += shared.bound_notes(sweep, bound)
    wrong, exact = shared.curves(sweep, "test", _LOOKS), Rule("exact", "y", facts["full"], 0.0)
    panels = [
        against_size("Distance from the exact weights", axis, sweep.steps, errors),
        against_size("Even or odd?", shared.TEST_AXIS, sweep.steps, wrong, exact),
    ]

    def sentence(k: int) -> str:
        return f"the percentage wrong is {shared.quoted(sweep, 'test', k, _LOOKS)}."

    notes.insert(0, f"The exact weights get {facts['full']:.1f}% wrong.")
    return Chart(panels, player=size_player(sweep.steps, sentence), notes=notes)


VIEW = View(Settings, run, draw)

FIGURE_TWO = {"lam": 1e-5, "features": 512}
FORM_CONTROL = Choice("form", "Model", {"features": "Random features", "kernel": "Kernel"})
COMPARE_CONTROL = Choice(
    "compare",
    "Compare",
    {"subspaces": "Sketches", "rounds": "Rounds", "power": "Power iterations"},
    when=lambda v: v["form"] == "features",
)

TAB = Tab(
    "Handwritten digits",
    "Logistic regression tells even handwritten digits from odd ones. We seek its weights as x = "
    "Sα, take the gradient step, and test on new images.",
    ["compare", "form", "features", "lam"],
    title="Does it work on real data?",
    presets=[
        Preset(
            "The paper’s Figure 2a",
            "With 1,000 small digits and 512 features for MNIST. Rounds on top of q = 2: at "
            "m = 192 each one lowers the error.",
            {**FIGURE_TWO, "compare": "rounds"},
        ),
        Preset(
            "The paper’s Figure 2b",
            "The same data, with q power iterations. At m = 192 the first one gains the most.",
            {**FIGURE_TWO, "compare": "power"},
        ),
    ],
    from_paper=True,
)
