"""The settings that choose singular values: a family, a drawing, a typed list or a formula."""

import re
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common import formula
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.problems.spectra import SPECTRA, singular_values

GENERATED = {**SPECTRA, "drawn": "Draw your own", "typed": "Type your own"}
MOST_TYPED = 256
MOST_POINTS = 12
LOWEST_DECADE = -7
_DECIMAL_COMMA = re.compile(r"\d+,\d+([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True)
class SpectrumSettings:
    """Every view that has a spectrum extends this."""

    data: str = "exponential"
    decay: float = 0.95
    power: float = 1.0
    rank: int = 20
    typed: str = "1, 0.9, 0.8, 0.5, 0.1, 0.02, 0.005, 0.001, 0.0005, 0.0002, 0.0001, 0.00005"
    shape: str = "0_0,0.15_-0.5,0.3_-3,0.65_-3.5,1_-6"

    @property
    def spectrum_size(self) -> int:
        """How many singular values the view's matrix has."""
        raise NotImplementedError

    @property
    def typed_count(self) -> int:
        """0 unless a typed list is in use and can be read."""
        if self.data != "typed" or formula.is_formula(self.typed):
            return 0
        try:
            return parse_typed(self.typed).size
        except SettingsError:
            return 0

    def spectrum(self) -> Array:
        """Largest first. A typed list is cut, or filled up with zeros."""
        count = self.spectrum_size
        if self.data == "typed" and formula.is_formula(self.typed):
            values = formula.evaluate(self.typed, count)
            return _checked(np.where(np.abs(values) < 1e-30, 0.0, values))
        if self.data == "typed":
            return np.pad(parse_typed(self.typed), (0, count))[:count]
        if self.data == "drawn":
            return 10 ** np.interp(np.linspace(0, 1, count), *parse_shape(self.shape).T)
        return singular_values(self.data, count, decay=self.decay, power=self.power, rank=self.rank)


def parse_typed(text: str) -> Array:
    words = _words(text)
    if not 1 <= len(words) <= MOST_TYPED:
        raise SettingsError(f"Type between 1 and {MOST_TYPED} singular values; got {len(words)}.")
    values = []
    for place, word in enumerate(words, start=1):
        try:
            values.append(float(word))
        except ValueError:
            raise SettingsError(f"Singular value {place} is not a number such as 0.5.") from None
    return _checked(np.array(values))


def _checked(values: Array) -> Array:
    for place, value in enumerate(values, start=1):
        if not (value == 0 or 1e-30 <= value <= 1e30):
            raise SettingsError(f"Singular value {place} must be 0, or from 1e-30 to 1e30.")
    if max(values) == 0:
        raise SettingsError("At least one singular value must be above 0.")
    return np.sort(values)[::-1]


def _words(text: str) -> list[str]:
    """A comma between digits is a decimal mark where something else parts the values, or in 0,5."""
    parts = [part.strip(",") for part in re.split(r"[\s;]+", text.strip("[]() \n"))]
    words: list[str] = []
    for part in (parts := [part for part in parts if part]):
        if not (_DECIMAL_COMMA.fullmatch(part) and (len(parts) > 1 or part.startswith("0,"))):
            words += filter(None, part.split(","))
        elif _THOUSANDS.fullmatch(part):
            plain, decimal = part.replace(",", ""), part.replace(",", ".")
            raise SettingsError(f"{part} can be read two ways: type {plain} or {decimal}.")
        else:
            words.append(part.replace(",", "."))
    return words


def parse_shape(text: str) -> Array:
    """A row for each point: its place among the directions from 0 to 1, and log₁₀ σ there."""
    try:
        points = np.array([[float(v) for v in pair.split("_")] for pair in text.split(",")])
        places, heights = points.T
    except ValueError:
        raise SettingsError("A drawn spectrum is spelled like 0_0,0.5_-1,1_-4.") from None
    across = places[0] == 0 and places[-1] == 1 and (np.diff(places) > 0).all()
    falling = (np.diff([0, *heights, LOWEST_DECADE]) <= 0).all()
    if not (across and falling and len(points) <= MOST_POINTS):
        raise SettingsError(
            f"A drawn spectrum has at most {MOST_POINTS} points, from place 0 to 1, and falls "
            f"from at most 10^0 to at least 10^{LOWEST_DECADE}."
        )
    return points
