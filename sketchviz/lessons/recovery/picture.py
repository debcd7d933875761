"""The photograph, sought as x = Sα for an oblivious and an adaptive sketch S."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Chart, Gallery, Panel, Series
from sketchviz.charts.text import number, percent
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder, Toggle
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.picture import (
    MEASUREMENTS,
    SHARP_NU,
    SMALL,
    PhotoSettings,
    credit,
    in_channels,
    pattern,
    singular_pairs,
)
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.recovery import (
    ERROR_AXIS,
    SUBSPACES,
    against_size,
    recovered_ridge,
    size_player,
)
from sketchviz.lessons.common.subspace_trials import sizes_up_to
from sketchviz.lessons.common.view import View

SIZES = sizes_up_to(768)
_PREVIEW = sizes_up_to(128)  # drawn first, for a thirtieth of the arithmetic
SHOWN = 2  # columns of each sketch
HELD = 0.98  # of the answer's squared length


@dataclass(frozen=True)
class Settings(PhotoSettings):
    nu: float = SHARP_NU
    step: bool = False
    seed: int = 0


@dataclass(frozen=True)
class Search:
    """One sketch."""

    samples: Array  # its first columns, [column, pixel]
    estimates: Array  # [size, channel, pixel]
    errors: Array
    leading_share: float  # of its columns' squared length, along the leading singular vectors


@dataclass(frozen=True)
class Searches:
    sizes: list[int]
    oblivious: Search
    adaptive: Search
    exact: Array  # x* [channel, pixel]
    leading: int  # how many of the first singular vectors hold the answer
    settings: Settings

    @property
    def by_kind(self) -> dict[str, Search]:
        return {"oblivious": self.oblivious, "adaptive": self.adaptive}


def run(settings: Settings) -> Iterator[Progress[Searches]]:
    """In the coordinates of A's singular vectors, a Gaussian S̃ makes AᵀS̃ a Gaussian times σ."""
    (sigma, V), data, nu = singular_pairs(SMALL), settings.blur(SMALL), settings.nu
    solution = data.transposed_times(data.y) @ V / (sigma**2 + nu**2)
    held = np.cumsum(np.sum(solution**2, axis=0))
    leading = 1 + int(np.searchsorted(held, HELD * held[-1]))

    def search(gaussian: Array, sizes: list[int], *, adaptive: bool) -> Search:
        basis = sigma[:, None] * gaussian if adaptive else gaussian
        found = recovered_ridge(
            basis, sigma, nu, solution, sizes, graded=adaptive, step=settings.step
        )
        errors = np.linalg.norm(found - solution, axis=(1, 2)) / np.sqrt(held[-1])
        share = (np.linalg.norm(basis[:leading]) / np.linalg.norm(basis)) ** 2
        pixels = np.vstack([basis[:, :SHOWN].T, *found]) @ V.T
        return Search(pixels[:SHOWN], pixels[SHOWN:].reshape(found.shape), errors, float(share))

    for fraction, sizes in ((0.1, _PREVIEW), (1.0, SIZES)):
        gaussian = trial_rng(settings.seed).standard_normal((sizes[-1], len(V))).T
        both = search(gaussian, sizes, adaptive=False), search(gaussian, sizes, adaptive=True)
        yield Progress(fraction, Searches(sizes, *both, solution @ V.T, leading, settings))


def draw(found: Searches) -> Chart:
    both = found.by_kind
    samples, results, series = [], [], []
    for kind, search in both.items():
        name, style = SUBSPACES[kind]
        samples += [pattern(f"{name} {k + 1}", x) for k, x in enumerate(search.samples)]
        results.append(in_channels(name, search.estimates))
        series.append(Series(name, found.sizes, search.errors, style))
    result = "The best Sα, then a gradient step" if found.settings.step else "The best x = Sα"
    panels: list[Gallery | Panel] = [
        Gallery("Two columns of S", samples, columns=SHOWN, width=0.55),
        Gallery(result, results, width=1.2),
        against_size("Its distance from x*", ERROR_AXIS, found.sizes, series),
    ]

    def sentence(k: int) -> str:
        oblivious, adaptive = (number(100 * search.errors[k]) for search in both.values())
        return (
            f"the oblivious picture is **{oblivious}%** away from the exact answer x*, "
            f"and the adaptive one **{adaptive}%**."
        )

    overlap = (
        f"The singular vectors with j ≤ {found.leading} hold {HELD:.0%} of ‖x*‖². They make up "
        f"{percent(found.adaptive.leading_share)} of an adaptive column, and "
        f"{percent(found.oblivious.leading_share)} of an oblivious one."
    )
    return Chart(
        panels,
        player=size_player(found.sizes, sentence),
        notes=[overlap, credit(found.settings.photo)],
    )


def draw_each(found: Searches) -> Chart:
    """A gallery for each sketch: two of its columns, its estimate, and x*."""
    galleries = []
    for search in found.by_kind.values():
        columns = [pattern(f"Column {k + 1} of S", x) for k, x in enumerate(search.samples)]
        answers = [
            in_channels("The result Sα", search.estimates),
            in_channels("Exact answer x*", found.exact),
        ]
        galleries.append(Gallery("", [*columns, *answers], columns=SHOWN))
    player = size_player(found.sizes, lambda _: "")
    return Chart(galleries, player=player, notes=[credit(found.settings.photo)])


def numbers(found: Searches, frame: int) -> dict[str, Any]:
    m, d = found.sizes[frame], SMALL**2
    errors = {kind: search.errors[frame] for kind, search in found.by_kind.items()}
    return {"n": MEASUREMENTS[SMALL], "d": d, "m": m, "floor": np.sqrt(1 - m / d), **errors}


VIEW = View(Settings, run, draw)
EACH = View(Settings, run, draw_each, numbers=numbers)


def judge(found: Searches, frame: int) -> tuple[bool, str]:
    errors = found.adaptive.errors
    words = f"At m = {SIZES[frame]} the adaptive picture is {number(100 * errors[frame])}% off."
    if errors[frame] > 0.3:
        return False, words
    fewest = bool((errors[:frame] > 0.3).all())
    return fewest, words if fewest else f"{words} Fewer columns would do."


NU_CONTROL = Ladder("nu", "Penalty ν", shared.decades(-4, -1)[1:])
STEP_CONTROL = Toggle(
    "step", "Then take a gradient step", help="On the full problem, of length 1/ν²."
)

TAB = Tab(
    "The photograph",
    "We seek the photograph as x = Sα, a combination of the m columns of S. An **oblivious** S is "
    "plain noise, while an **adaptive** one, AᵀS̃, combines A’s blurry rows.",
    ["nu", "step"],
    presets=[
        Preset(
            "A step too far",
            "A gradient step of length 1/ν² follows the best Sα. The penalty is so small that the "
            "step magnifies what was missed, and up to m = 512 ruins even the adaptive picture.",
            {"step": True},
        ),
        Preset(
            "A step that helps",
            "With a larger ν, fewer singular vectors count. At m = 512 the step then cuts the "
            "adaptive error to under a third.",
            {"step": True, "nu": 0.1},
        ),
    ],
    challenge=Challenge(
        "Find the fewest columns that bring the adaptive picture within 30% of the answer.",
        {},
        ["at"],
        judge,
    ),
)
