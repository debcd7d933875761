"""The eigenvalues of C_S as m sweeps, beside the law that applies."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Player
from sketchviz.charts.text import number
from sketchviz.lessons.common.embedding import eigenvalues, sketched_basis
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.orthogonal import padded_rows
from sketchviz.theory import laws, rates

MULTIPLES = (0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5, 4, 5, 6, 7)
_OPENING_MULTIPLE = 4
_GRID = 160
_BLUR = 1e-3


@dataclass(frozen=True)
class Settings(ProblemSettings):
    sketch: str = "gaussian"
    nonzeros: int = 4
    regularised: bool = False
    compare: bool = False


@dataclass(frozen=True)
class Prediction:
    edges: laws.Edges  # of the whole spectrum, atoms included
    at: Array
    density: Array


@dataclass(frozen=True)
class Frame:
    m: int
    eigenvalues: Array
    atom: float | None  # where an orthogonal sketch stacks eigenvalues, besides at zero
    prediction: Prediction | None


@dataclass(frozen=True)
class Result:
    settings: Settings
    dimension: float  # d, or d_e with regularisation
    law: str | None
    borrowed: bool  # the law is a Gaussian sketch's, shown only for comparison
    sizes: list[int]
    opening_size: int
    frames: list[Frame]


def _law(settings: Settings) -> tuple[str | None, bool]:
    own = SKETCHES[settings.sketch].law
    gaussian = "regularised" if settings.regularised else "marchenko_pastur"
    if own == "marchenko_pastur":
        return gaussian, False
    if settings.compare:
        return gaussian, True
    return (None if settings.regularised else own), False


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


def run(settings: Settings) -> Iterator[Progress[Result]]:
    problem = build(settings)
    U = problem.long_basis
    weights = problem.weights if settings.regularised else np.ones(U.shape[1])
    dimension = problem.effective_dimension if settings.regularised else U.shape[1]
    n = padded_rows(len(U)) if settings.sketch == "srht" else len(U)
    sizes = sorted({min(max(1, round(k * dimension)), len(U) - 1) for k in MULTIPLES})
    opening = min(sizes, key=lambda m: abs(m - _OPENING_MULTIPLE * dimension))
    law, borrowed = _law(settings)
    frames: list[Frame] = []
    for m in sorted(sizes, key=lambda m: m != opening):
        rng = trial_rng(settings.seed, m)
        SU = sketched_basis(settings.sketch, U, m, rng, weights=weights, nonzeros=settings.nonzeros)
        frame = Frame(
            m,
            eigenvalues(SU, weights if settings.regularised else None),
            n / m if SKETCHES[settings.sketch].law == "orthogonal" else None,
            _predict(law, n, weights, m) if law else None,
        )
        frames = sorted([*frames, frame], key=lambda frame: frame.m)
        result = Result(settings, dimension, law, borrowed, sizes, opening, frames)
        yield Progress(len(frames) / len(sizes), result)


_LAWS = {
    "marchenko_pastur": "Marchenko–Pastur",
    "orthogonal": "Orthogonal-sketch law",
    "regularised": "Regularised law",
}
SAME = 1e-8


def rate_of(
    lower: float, upper: float, of: Callable[[float], float] = rates.conjugate_rate
) -> float:
    return of(upper / lower) if lower > SAME * upper else 1.0


def atoms(frame: Frame) -> dict[float, np.ndarray]:
    """Eigenvalues stacked on one point, which no density can show."""
    places = [0.0] if frame.atom is None else [0.0, frame.atom]
    masks = {place: np.abs(frame.eigenvalues - place) < SAME for place in places}
    return {place: mask for place, mask in masks.items() if mask.any()}


def player_of(result: Result) -> Player:
    captions = []
    for frame in result.frames:
        lower, upper = frame.eigenvalues[[0, -1]]
        stacks = [f"; {mask.sum()} at {number(at, 3)}" for at, mask in atoms(frame).items()]
        captions.append(
            f"m = {frame.m}: from {lower:.2f} to {upper:.2f}{''.join(stacks)}; "
            f"PCG rate {rate_of(lower, upper):.2f}"
        )
    sizes = [frame.m for frame in result.frames]
    return Player("Sketch size m", sizes, captions, sizes.index(result.opening_size))


def words(result: Result) -> tuple[str, list[str]]:
    frame = next(frame for frame in result.frames if frame.m == result.opening_size)
    lower, upper = frame.eigenvalues[[0, -1]]
    symbol = "$d_e$" if result.settings.regularised else "d"
    sentence = (
        f"At m = {frame.m} = {number(frame.m / result.dimension)} {symbol}, the eigenvalues span "
        f"**{lower:.2f} to {upper:.2f}**"
    )
    if frame.prediction:
        whose = "a Gaussian sketch’s law" if result.borrowed else "the law"
        sentence += " ({} says {:.2f} to {:.2f})".format(whose, *frame.prediction.edges)
    rate = rate_of(lower, upper)
    sentence += (
        f", so in the long run a PCG step keeps at most **{rate:.2f}** of the error."
        if rate < 0.995
        else ", so this sketch promises no progress. Try a sketch that mixes the rows."
    )
    notes = []
    if result.law is None:
        case = " with ν > 0" if SKETCHES[result.settings.sketch].law else ""
        notes.append(f"No curve is drawn: none of these laws covers this sketch{case}.")
    return sentence, notes


def law_name(result: Result) -> str:
    return _LAWS[result.law or ""] + (" (Gaussian S, to compare)" if result.borrowed else "")
