"""Charts for the spectrum of C_S."""

from collections.abc import Callable

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import INK, METHOD_STYLES, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.spectrum import experiment as spectrum
from sketchviz.lessons.spectrum.experiment import Frame, Result
from sketchviz.sketches import SKETCHES
from sketchviz.theory import rates

_LAWS = {
    "marchenko_pastur": "Marchenko–Pastur",
    "orthogonal": "Orthogonal-sketch law",
    "regularised": "Regularised law",
}
_BINS = 24
_WIDEST = 6.2
_SAME = 1e-8


def _rate(lower: float, upper: float, of: Callable[[float], float] = rates.conjugate_rate) -> float:
    return of(upper / lower) if lower > _SAME * upper else 1.0


def _atoms(frame: Frame) -> dict[float, np.ndarray]:
    """Eigenvalues stacked on one point, which no density can show."""
    places = [0.0] if frame.atom is None else [0.0, frame.atom]
    masks = {place: np.abs(frame.eigenvalues - place) < _SAME for place in places}
    return {place: mask for place, mask in masks.items() if mask.any()}


def _histogram(frame: Frame, regularised: bool) -> tuple[Array, Array]:
    spread = frame.eigenvalues[
        ~np.any([np.zeros(frame.eigenvalues.size), *_atoms(frame).values()], axis=0)
    ]
    low, high = (spread.min(), min(spread.max(), _WIDEST)) if spread.size else (0.0, 1.0)
    width = max(high - low, 0.05) / (_BINS - 1 if regularised else _BINS)
    if regularised:  # the pile at 1 gets a bin of its own
        low = 1 - width * (0.5 + np.ceil((1 - low) / width - 0.5))
    edges = low + width * np.arange(_BINS + 1) * (1 + 1e-9)
    return edges, np.histogram(spread, edges)[0] / (width * frame.eigenvalues.size)


def _player(result: Result) -> Player:
    captions = []
    for frame in result.frames:
        lower, upper = frame.eigenvalues[[0, -1]]
        stacks = [f"; {mask.sum()} at {number(at, 3)}" for at, mask in _atoms(frame).items()]
        captions.append(
            f"m = {frame.m}: from {lower:.2f} to {upper:.2f}{''.join(stacks)}; "
            f"PCG rate {_rate(lower, upper):.2f}"
        )
    sizes = [frame.m for frame in result.frames]
    return Player("Sketch size m", sizes, captions, sizes.index(result.opening_size))


def _words(result: Result) -> tuple[str, list[str]]:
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
    rate = _rate(lower, upper)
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


def _law_name(result: Result) -> str:
    return _LAWS[result.law or ""] + (" (Gaussian S, to compare)" if result.borrowed else "")


def draw_eigenvalues(result: Result) -> Chart:
    settings, frames, player = result.settings, result.frames, _player(result)
    style, sizes = SKETCH_STYLES[settings.sketch], [frame.m for frame in frames]
    edges, heights = map(
        np.array, zip(*(_histogram(f, settings.regularised) for f in frames), strict=True)
    )
    bars = [Series("Measured", edges, heights, style, "histogram")]
    ends = np.array([frame.eigenvalues[[0, -1]] for frame in frames]).T
    curves = [
        Series("Measured largest", sizes, ends[1], Style(style.colour, "triangle-up"), "points"),
        Series("Measured smallest", sizes, ends[0], Style(style.colour, "triangle-down"), "points"),
    ]
    if predictions := [frame.prediction for frame in frames if frame.prediction]:
        at, density = [p.at for p in predictions], [p.density for p in predictions]
        bars.append(Series(_law_name(result), at, density, THEORY, "theory"))
        lower, upper = zip(*(p.edges for p in predictions), strict=True)
        curves.append(Series("Predicted", sizes, upper, THEORY, "theory"))
        curves.append(Series("Predicted smallest", sizes, lower, THEORY, "theory", legend=False))

    sentence, notes = _words(result)
    tallest = np.sort(heights[player.start])[-2 if settings.regularised else -1]
    if settings.regularised:
        notes.append("Directions far below ν pile up at 1, in a bar that runs off the top.")
    if ends[1].max() > _WIDEST:
        notes.append(f"Eigenvalues above {_WIDEST} are left out of the histogram.")
    histogram = Panel(
        "Eigenvalues of C<sub>S</sub>",
        Axis("Eigenvalue", low=0, high=min(_WIDEST, 1.03 * ends[1].max())),
        Axis("Density", low=0, high=1.45 * max(tallest, 0.05)),
        bars,
    )
    closing_in = Panel(
        "The edges close in on 1",
        Axis("Sketch size m", low=0, high=1.04 * result.sizes[-1]),
        Axis("Eigenvalue"),
        curves,
        [Rule("m", "x", sizes, style=Style(INK)), Rule("", "y", 1.0)],
    )
    return Chart([histogram, closing_in], sentence, player, notes)


def draw_rates(result: Result) -> Chart:
    sizes, series = [frame.m for frame in result.frames], []
    for method, name, of in (
        ("ihs", "IHS", rates.descent_rate),
        ("pcg", "PCG", rates.conjugate_rate),
    ):
        measured = [_rate(f.eigenvalues[0], f.eigenvalues[-1], of) for f in result.frames]
        series.append(
            Series(
                f"{name}, from measured edges",
                sizes,
                measured,
                METHOD_STYLES[method],
                "points",
                size=10,
            )
        )
        if predicted := [_rate(*f.prediction.edges, of) for f in result.frames if f.prediction]:
            series.append(
                Series(
                    f"{name}: {_law_name(result)}",
                    sizes,
                    predicted,
                    METHOD_STYLES[method],
                    "theory",
                )
            )
    panel = Panel(
        "What the edges promise (lower is faster)",
        Axis("Sketch size m", low=0, high=1.04 * result.sizes[-1]),
        Axis("Error kept at each step", low=0, high=1.06),
        series,
        [Rule("m", "x", sizes, style=Style(INK))],
    )
    sentence, notes = _words(result)
    return Chart([panel], sentence, _player(result), notes)


VIEWS: Views = {
    "eigenvalues": View(spectrum.Settings, spectrum.run, draw_eigenvalues),
    "rates": View(spectrum.Settings, spectrum.run, draw_rates),
}
