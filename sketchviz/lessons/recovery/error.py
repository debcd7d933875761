"""Recovery error against m, in adaptive and oblivious subspaces."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.charts import Chart
from sketchviz.charts.text import number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.recovery import (
    ADAPTIVE,
    ERROR_AXIS,
    OBLIVIOUS,
    SUBSPACES,
    against_size,
    dashed,
    reading,
    recovered,
    size_player,
    trials_note,
)
from sketchviz.lessons.common.subspace_controls import SPECTRUM_KEYS
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, sizes_up_to, sweep_trials
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.curves import bound_notes, curves
from sketchviz.lessons.recovery.smooth import SmoothSettings, solved
from sketchviz.subspace import draw_subspace, residual_norm
from sketchviz.theory import recovery as theory

KINDS = ("adaptive", "oblivious", "unbiased")


@dataclass(frozen=True)
class Settings(SmoothSettings):
    sketch: str = "gaussian"
    labels: str = "random"
    dashed: str = "bounds"


def run(s: Settings) -> Iterator[Progress[Sweep]]:
    aligned = s.labels == "aligned" and s.loss == "squared"
    problem = solved(s, aligned=aligned)
    program, sigma, mu = problem.program, problem.sigma, problem.program.loss.smoothness
    sizes = sizes_up_to(min(s.n, s.d) // 2)
    suffix = "_srht" if s.sketch == "srht" else ""
    drawn_as = (f"adaptive{suffix}", f"oblivious{suffix}", "unbiased")

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        drawn = (draw_subspace(kind, program.A, sizes[-1], rng) for kind in drawn_as)
        bases = dict(zip(KINDS, drawn, strict=True))
        for m, found in zip(sizes, recovered(program, bases, sizes), strict=True):
            errors = {key: problem.error(x) for key, x in found.items()}
            bound = None
            # Z is costly and at least σ_(m+1), which often rules the theorem out already.
            if sigma[m] <= theory.critical_residual(mu, s.lam):
                residual = residual_norm(program.A, bases["adaptive"].leading(m))
                bound = theory.first_order_bound(residual, mu, s.lam, errors["adaptive zero"])
            yield {**errors, "bound": bound}

    # Both floors are on the mean squared error.
    lines = {"zero": np.sqrt([theory.oblivious_zero_order_floor(m, s.d) for m in sizes])}
    if aligned and s.sketch == "gaussian":
        floors = [theory.oblivious_first_order_floor(m, s.d, sigma[0], mu, s.lam) for m in sizes]
        lines["first"] = np.sqrt(floors)
    if s.dashed == "rates":
        rates = [theory.typical_errors(sigma, m, mu, s.lam) or (np.nan, np.nan) for m in sizes]
        lines["adaptive"], lines["unbiased"] = np.array(rates).T
    needed = theory.unbiased_size(sigma, s.d, mu, s.lam)
    promise = theory.unbiased_bound(sigma, needed, s.d, mu, s.lam, 1) or np.nan
    unproven = (
        f"The bound for the unbiased oblivious sketch starts at m = {needed:,}, where it promises "
        f"an error of {number(promise)} at best."
    )
    blank = Sweep(sizes, lines, {"rounding": problem.rounding}, (*s.notes, unproven))
    return sweep_trials(trial, blank, s.trials, s.seed)


def draw(sweep: Sweep) -> Chart:
    lines, rounding, notes = sweep.theory, sweep.facts["rounding"], [trials_note(sweep)]
    zero, first = curves(sweep, "zero"), curves(sweep, "first")
    zero += dashed(sweep, "Oblivious at least", lines["zero"], OBLIVIOUS)
    if "first" in lines:
        first += dashed(sweep, "Oblivious at least", lines["first"], OBLIVIOUS)
    if "adaptive" in lines:
        for kind in ("adaptive", "unbiased"):
            first += dashed(sweep, f"Rate, {kind}", lines[kind], SUBSPACES[kind][1], rounding)
        notes.append("Rates omit constants, and start once m is twice the count of large σⱼ.")
    else:
        first += dashed(sweep, "Adaptive at most", sweep.typical("bound"), ADAPTIVE, rounding)
        notes += bound_notes(sweep, sweep.typical("bound"))
    if any(np.any(sweep.typical(f"oblivious {k}") < lines.get(k, 0)) for k in ("zero", "first")):
        notes.append("A floor holds for the mean over all draws; these few dip below it.")
    drawn = np.concatenate([y for s in zero + first for y in (s.y, s.upper) if y is not None])
    axis = replace(ERROR_AXIS, low=drawn[drawn > 0].min() / 3, high=3 * np.nanmax(drawn))
    panels = [
        against_size("The best x = Sα", axis, sweep.steps, zero),
        against_size("After one gradient step", axis, sweep.steps, first),
    ]

    def sentence(k: int) -> str:
        adaptive, oblivious = (
            f"from {reading(sweep, f'{kind} zero', k)} to {reading(sweep, f'{kind} first', k)}"
            for kind in KINDS[:2]
        )
        return f"the step takes the adaptive error {adaptive}, and the oblivious one {oblivious}."

    return Chart(panels, player=size_player(sweep.steps, sentence), notes=[*notes, *sweep.notes])


VIEW = View(Settings, run, draw)

SKETCH_CONTROL = Choice(
    "sketch",
    "Random matrix",
    {name: shared.SKETCH_LABELS[name] for name in ("gaussian", "srht")},
    help="The unbiased oblivious subspace is always Gaussian.",
)
LABELS_CONTROL = Choice(
    "labels",
    "Labels",
    {"random": "Random signs", "aligned": "Along the first singular vector"},
    when=lambda v: v["loss"] == "squared",
)
DASHED_CONTROL = Choice(
    "dashed", "Dashed curves", {"bounds": "Proven bounds", "rates": "Typical rates"}
)

TAB = Tab(
    "One gradient step",
    "From the best Sα, take one gradient step of length 1/ν² on the full problem. It magnifies "
    "whatever the sketch missed, so it pays once the sketch misses almost nothing.",
    [*SPECTRUM_KEYS, "lam"],
    title="Can one gradient step finish the job?",
    presets=[
        Preset(
            "The paper’s Figure 1",
            "Halved to 512 × 1,024, with the decay twice as fast (0.9ʲ for 0.95ʲ) and two draws "
            "for ten. The adaptive error falls below 10⁻¹⁰; the oblivious ones stay above 0.1.",
            {"n": 512, "d": 1024, "decay": 0.9, "trials": 2},
        ),
        Preset(
            "Nothing to adapt to",
            "In a flat spectrum no singular vector matters more than another. Every sketch fails, "
            "and the step makes matters far worse.",
            {"data": "flat"},
        ),
        Preset(
            "Oblivious floors",
            "With labels along the first singular vector, the oblivious error has a floor after "
            "the step too.",
            {"loss": "squared", "labels": "aligned", "lam": 0.01},
        ),
        Preset(
            "The paper’s rates",
            "Table I, from the actual spectrum σⱼ ∝ 1/j². The adaptive error follows the tail of "
            "the spectrum, and falls much faster than the unbiased oblivious one.",
            {"data": "polynomial", "power": 2.0, "lam": 0.01, "dashed": "rates"},
        ),
    ],
)
