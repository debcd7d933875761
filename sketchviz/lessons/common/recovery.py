"""Recovery of x* from a random subspace as its size m sweeps, and the panels that show it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.linalg import solve_triangular

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import NAVY, ORANGE, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.common.subspace_trials import Sweep
from sketchviz.matrices import triangle_of
from sketchviz.subspace import Program, Subspace, recover_nested

Looks = Mapping[str, tuple[str, Style]]

ERROR_AXIS = Axis("Recovery error ‖x − x*‖ / ‖x*‖", "log")
ADAPTIVE, OBLIVIOUS = SKETCH_STYLES["gaussian"], Style(ORANGE, "square")
SUBSPACES: Looks = {
    "adaptive": ("Adaptive", ADAPTIVE),
    "adaptive_srht": ("SRHT", SKETCH_STYLES["srht"]),
    "nystrom": ("Nyström", SKETCH_STYLES["uniform"]),
    "oblivious": ("Oblivious", OBLIVIOUS),
    "unbiased": ("Unbiased oblivious", Style(NAVY, "diamond")),
}


def recovered(
    program: Program, subspaces: Mapping[str, Subspace], sizes: Sequence[int]
) -> Iterator[dict[str, Array]]:
    """For each size, each subspace's estimates "NAME zero" and "NAME first". Any smooth loss."""
    sweeps = {name: recover_nested(program, space, sizes) for name, space in subspaces.items()}
    for _ in sizes:
        found = {name: next(sweep) for name, sweep in sweeps.items()}
        yield {f"{name} zero": x.zero_order for name, x in found.items()} | {
            f"{name} first": x.first_order for name, x in found.items()
        }


def recovered_ridge(
    basis: Array,
    sigma: Array,
    nu: float,
    solution: Array,
    sizes: Sequence[int],
    *,
    graded: bool = True,
    step: bool = False,
) -> Array:
    """The same for the squared loss at all sizes at once, in the coordinates of A's d×d V.

    Row k minimises the ridge objective over the first sizes[k] columns of `basis` (d×m). With
    `step`, which needs ν > 0, it then takes the gradient step. `sigma` and `solution` are (d,).
    A `solution` of shape (c, d) holds c right-hand sides, and the result is then (sizes, c, d).

    QR treats columns in order, so one factorisation serves every size. Cholesky gives the same R
    in half the time, unless the basis is `graded` by σ and so too ill-conditioned to square.
    """
    curvature = sigma**2 + nu**2
    stack = (np.vstack([basis.T, solution]) * np.sqrt(curvature)).T
    m = basis.shape[1]
    if graded:
        R, targets = np.hsplit(triangle_of(stack)[:m], [m])
    else:  # the solutions stay out of the factorisation, since two of them may be equal
        gram = (stack.T @ stack)[:m]
        R = np.linalg.cholesky(gram[:, :m]).T
        targets = solve_triangular(R, gram[:, m:], trans="T", check_finite=False)
    used = np.arange(m)[:, None] < np.asarray(sizes)
    cut = np.where(used[:, :, None], targets[:, None], 0.0).reshape(m, -1)
    weights = solve_triangular(R, cut, check_finite=False)
    found = (basis @ weights).T.reshape(len(sizes), *solution.shape)
    return found - curvature * (found - solution) / nu**2 if step else found


def against_size(
    title: str, axis: Axis, sizes: Sequence[int], series: Sequence[Series], *rules: Rule
) -> Panel:
    """With a line at m that can be dragged."""
    return Panel(title, SIZE_AXIS, axis, series, [*rules, size_handle(sizes)])


def size_player(sizes: Sequence[int], sentence: Callable[[int], str]) -> Player:
    """`sentence` takes the frame's index, and follows “With m = …,”."""
    sentences = [f"With m = {m:,}, {sentence(k)}" for k, m in enumerate(sizes)]
    # One short of the end, where the handle would hide the lowest point.
    start = max(len(sizes) - 2, 0)
    return Player("Sketch size", sizes, [f"m = {m:,}" for m in sizes], start, sentences=sentences)


def measured(sweep: Sweep, key: str, name: str, style: Style) -> list[Series]:
    """The root mean square and its band."""
    band, middle = over_trials(name, sweep.steps, sweep.readings[key], style)
    return [band, replace(middle, y=sweep.typical(key))]


def dashed(
    sweep: Sweep, name: str, values: Array, style: Style = THEORY, above: float = 0.0
) -> list[Series]:
    """A theory curve where it exceeds `above`, and no legend entry if that is nowhere."""
    shown = values > above
    if not shown.any():
        return []
    y = np.where(shown, values, np.nan)
    if shown.sum() == 1:  # A line through one point would be invisible.
        return [Series(name, sweep.steps, y, Style(style.colour, "x-open"), "points", size=11)]
    return [Series(name, sweep.steps, y, style, "theory")]


def reading(sweep: Sweep, key: str, frame: int) -> str:
    value = sweep.typical(key)[frame]
    return "left out" if np.isnan(value) else f"**{number(value)}**"


def trials_note(sweep: Sweep) -> str:
    count = len(next(iter(sweep.readings.values())))
    return f"Curves are root mean squares over the draws ({count}); bands span 10–90%."
