"""The eigenvalues of C_S as a histogram, against the limit law that applies."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Panel, Series
from sketchviz.charts.palette import THEORY, Style
from sketchviz.sketches import family_of
from sketchviz.sketches.orthogonal import padded_rows
from sketchviz.sketches.protocol import Family
from sketchviz.theory import laws

EIGENVALUE_AXIS = Axis("Eigenvalue of C<sub>S</sub>")
LAWS = {
    "marchenko_pastur": "Marchenko–Pastur",
    "orthogonal": "Orthogonal-sketch law",
    "regularised": "Regularised law",
}
SAME = 1e-8
_GRID = 160
_BLUR = 1e-3
_BINS = 24
_WIDEST = 6.2


@dataclass(frozen=True)
class Prediction:
    edges: laws.Edges  # of the whole spectrum, atoms included
    at: Array
    density: Array


@dataclass(frozen=True)
class Frame:
    """One draw of one size. The eigenvalues ascend."""

    m: int
    eigenvalues: Array
    atom: float | None = None  # where an orthogonal sketch stacks eigenvalues, besides at zero
    prediction: Prediction | None = None

    @property
    def edges(self) -> laws.Edges:
        return laws.Edges(*self.eigenvalues[[0, -1]])

    @property
    def stacked(self) -> dict[float, np.ndarray]:
        """For each point that eigenvalues can share, which do. No density can show those."""
        places = [0.0] if self.atom is None else [0.0, self.atom]
        return {place: np.abs(self.eigenvalues - place) < SAME for place in places}


class Drawn(NamedTuple):
    """One sketch's frames. Its law is drawn if it has a name here."""

    name: str
    style: Style
    frames: Sequence[Frame]
    law: str = ""


def law_of(sketch: str | Family, regularised: bool) -> str | None:
    """A key of LAWS, or None where none applies."""
    own = family_of(sketch).law
    if regularised:
        return "regularised" if own == "marchenko_pastur" else None
    return own


def frame_of(
    sketch: str | Family, eigenvalues: Array, n: int, weights: Array, m: int, law: str | None
) -> Frame:
    """For S of m×n. `weights` are the w_j, all 1 if ν = 0."""
    n = padded_rows(n) if family_of(sketch) is family_of("srht") else n
    atom = n / m if family_of(sketch).law == "orthogonal" else None
    return Frame(m, eigenvalues, atom, _predict(law, n, weights, m) if law else None)


def _predict(law: str, n: int, weights: Array, m: int) -> Prediction:
    d = weights.size
    if law == "regularised":
        bulk = laws.regularised_edges(weights, m)
    elif law == "orthogonal":
        bulk = laws.orthogonal_edges(n, d, m)
    else:
        bulk = laws.marchenko_pastur_edges(d, m)
    # Denser towards the edges, where a density is steepest.
    at = bulk.lower + (bulk.upper - bulk.lower) * np.sin(np.linspace(0, np.pi / 2, _GRID)) ** 2
    if law == "regularised":
        return Prediction(bulk, at, laws.regularised_density(at, weights, m, _BLUR))
    lower = 0.0 if m < d else bulk.lower
    if law == "orthogonal":
        edges = laws.Edges(lower, n / m if m + d > n else bulk.upper)
        return Prediction(edges, at, laws.orthogonal_density(at, n, d, m))
    return Prediction(laws.Edges(lower, bulk.upper), at, laws.marchenko_pastur_density(at, d, m))


def _histogram(frame: Frame, regularised: bool) -> tuple[Array, Array]:
    spread = frame.eigenvalues[~np.any([*frame.stacked.values()], axis=0)]
    low, high = (spread.min(), min(spread.max(), _WIDEST)) if spread.size else (0.0, 1.0)
    width = max(high - low, 0.05) / (_BINS - 1 if regularised else _BINS)
    if regularised:  # the pile at 1 gets a bin of its own
        low = 1 - width * (0.5 + np.ceil((1 - low) / width - 0.5))
    edges = low + width * np.arange(_BINS + 1) * (1 + 1e-9)
    return edges, np.histogram(spread, edges)[0] / (width * frame.eigenvalues.size)


def distortion_panel(
    sketches: Sequence[Drawn], *, regularised: bool, opening: int = -1, title: str = ""
) -> tuple[Panel, list[str]]:
    """The panel, with a row of data a frame, and notes on what lies outside it.

    The first sketch is filled and the others outlined. The height fits the `opening` frame.
    """
    series, tallest, highest = [], 0.05, 1.0
    for k, (name, style, frames, law) in enumerate(sketches):
        bins = zip(*(_histogram(frame, regularised) for frame in frames), strict=True)
        edges, heights = map(np.array, bins)
        if k:
            x, y = np.hstack([edges[:, :1], edges]), np.pad(heights, [(0, 0), (1, 1)])
            series.append(Series(name, x, y, style, "stairs"))
        else:
            series.append(Series(name, edges, heights, style, "histogram"))
        if law and (predictions := [frame.prediction for frame in frames if frame.prediction]):
            at, density = [p.at for p in predictions], [p.density for p in predictions]
            series.append(Series(law, at, density, style if k else THEORY, "theory"))
        tallest = max(tallest, np.sort(heights[opening])[-2 if regularised else -1])
        highest = max(highest, *(frame.edges.upper for frame in frames))
    notes = ["The bar at 1, where ν swamps the data, may run off the top."] if regularised else []
    if highest > _WIDEST:
        notes.append(f"Eigenvalues above {_WIDEST} are left out of the histogram.")
    across = replace(EIGENVALUE_AXIS, low=0, high=min(_WIDEST, 1.03 * highest))
    return Panel(title, across, Axis("Density", low=0, high=1.45 * tallest), series), notes
