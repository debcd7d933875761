"""The photograph, sought among mixes of m oblivious or m adaptive directions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import Array, norm
from sketchviz.charts import Chart, Gallery, Panel, Series
from sketchviz.charts.text import number, percent
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder, Toggle
from sketchviz.lessons.common.lesson import Challenge, Preset, Question, Tab
from sketchviz.lessons.common.picture import SHARP_NU, SMALL, blur, directions, pattern, picture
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
from sketchviz.problems.picture import CREDIT

SIZES = sizes_up_to(768)
_PREVIEW = sizes_up_to(128)  # drawn first, for a thirtieth of the arithmetic
SHOWN = 2  # directions of each subspace
HELD = 0.98  # of the answer's squared length


@dataclass(frozen=True)
class Settings:
    nu: float = SHARP_NU
    step: bool = False
    seed: int = 0


@dataclass(frozen=True)
class Search:
    """One subspace. Its first directions and its estimate at each size are rows of pixels."""

    samples: Array
    estimates: Array
    errors: Array
    strong_share: float  # of its directions' squared length


@dataclass(frozen=True)
class Searches:
    sizes: list[int]
    oblivious: Search
    adaptive: Search
    strong: int  # how many of the strongest singular directions hold the answer
    step: bool


def run(settings: Settings) -> Iterator[Progress[Searches]]:
    """In the coordinates of A's singular vectors, a Gaussian S̃ makes AᵀS̃ a Gaussian times σ."""
    (sigma, V), data, nu = directions(SMALL), blur(SMALL), settings.nu
    solution = data.transposed_times(data.y) @ V / (sigma**2 + nu**2)
    strong = 1 + int(np.searchsorted(np.cumsum(solution**2), HELD * norm(solution) ** 2))

    def search(static: Array, sizes: list[int], *, adaptive: bool) -> Search:
        basis = sigma[:, None] * static if adaptive else static
        found = recovered_ridge(
            basis, sigma, nu, solution, sizes, graded=adaptive, step=settings.step
        )
        errors = np.linalg.norm(found - solution, axis=1) / norm(solution)
        share = (np.linalg.norm(basis[:strong]) / np.linalg.norm(basis)) ** 2
        pixels = np.vstack([basis[:, :SHOWN].T, found]) @ V.T
        return Search(pixels[:SHOWN], pixels[SHOWN:], errors, float(share))

    for fraction, sizes in ((0.1, _PREVIEW), (1.0, SIZES)):
        static = trial_rng(settings.seed).standard_normal((sizes[-1], len(V))).T
        both = search(static, sizes, adaptive=False), search(static, sizes, adaptive=True)
        yield Progress(fraction, Searches(sizes, *both, strong, settings.step))


def draw(found: Searches) -> Chart:
    both = {"oblivious": found.oblivious, "adaptive": found.adaptive}
    samples, results, series = [], [], []
    for kind, search in both.items():
        name, style = SUBSPACES[kind]
        samples += [pattern(f"{name} {k + 1}", x) for k, x in enumerate(search.samples)]
        results.append(picture(name, search.estimates))
        series.append(Series(name, found.sizes, search.errors, style))
    result = (
        "Best mix, then a gradient step"
        if found.step
        else "The mix of all m that best fits the measurements"
    )
    panels: list[Gallery | Panel] = [
        Gallery("Two of the m directions", samples, columns=SHOWN, width=0.55),
        Gallery(result, results, width=1.2),
        against_size(
            "How far off it is", replace(ERROR_AXIS, title="Relative error"), found.sizes, series
        ),
    ]

    def sentence(k: int) -> str:
        oblivious, adaptive = (number(100 * search.errors[k]) for search in both.values())
        return (
            f"the oblivious picture is **{oblivious}%** away from the full least-squares answer, "
            f"and the adaptive one **{adaptive}%**."
        )

    overlap = (
        f"The data’s {found.strong} strongest patterns hold {HELD:.0%} of the answer. They make up "
        f"{percent(found.adaptive.strong_share)} of an adaptive direction, and "
        f"{percent(found.oblivious.strong_share)} of an oblivious one."
    )
    return Chart(panels, player=size_player(found.sizes, sentence), notes=[overlap, CREDIT])


VIEW = View(Settings, run, draw)


def judge(found: Searches, frame: int) -> tuple[bool, str]:
    errors = found.adaptive.errors
    words = f"At m = {SIZES[frame]} the adaptive picture is {number(100 * errors[frame])}% off."
    if errors[frame] > 0.3:
        return False, words
    fewest = bool((errors[:frame] > 0.3).all())
    return fewest, words if fewest else f"{words} Fewer directions would do."


NU_CONTROL = Ladder("nu", "Penalty ν", shared.decades(-4, -1)[1:])
STEP_CONTROL = Toggle(
    "step", "Then take a gradient step", help="On the full problem, of length 1/ν²."
)

TAB = Tab(
    "The photograph",
    "To save work, we now shrink the unknowns: we seek the photograph only among mixes of m random "
    "patterns, or directions. Blur lets only smooth patterns through, so the answer is made of "
    "those. **Oblivious** directions are plain noise and miss them, while **adaptive** ones are "
    "random mixes of A’s blurry rows, and come out smooth.",
    ["nu", "step"],
    presets=[
        Preset(
            "A step too far",
            "A gradient step of length 1/ν² follows the best mix. The penalty is so small that the "
            "step magnifies what was missed, and up to m = 512 ruins even the adaptive picture.",
            {"step": True},
        ),
        Preset(
            "A step that helps",
            "With a larger penalty, fewer patterns count. At m = 512 the step then cuts the "
            "adaptive error to under a third.",
            {"step": True, "nu": 0.1},
        ),
    ],
    questions=[
        Question(
            "Which comes closer to the exact answer?",
            ["768 oblivious directions", "64 adaptive directions"],
            "64 adaptive directions",
            "Each oblivious direction is mostly fine static, which blurred data cannot see. So "
            "nothing removes it from the mix.",
            {},
        )
    ],
    challenge=Challenge(
        "Find the fewest directions that bring the adaptive picture within 30% of the answer.",
        {},
        ["at"],
        judge,
    ),
)
