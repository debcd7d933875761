"""The data's singular values, and the effective dimension against ν."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Chart, Player
from sketchviz.charts.text import number
from sketchviz.lessons.common.lesson import Challenge, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.spectrum_panel import all_damped, nu_rule, spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.lessons.your_data import penalties
from sketchviz.lessons.your_data.data import Settings, problem_of
from sketchviz.theory.dimension import effective_dimension


@dataclass(frozen=True)
class Result:
    sigma: Array
    nus: Array

    def count(self, frame: int) -> float:
        return effective_dimension(self.sigma, self.nus[frame])


def run(settings: Settings) -> Iterator[Progress[Result]]:
    yield Progress(0.0)
    sigma = problem_of(settings).sigma
    yield Progress(1.0, Result(sigma, penalties.frames(penalties.span(sigma), settings.nu)))


def draw(result: Result) -> Chart:
    sigma, nus = result.sigma, result.nus
    kept = sigma[sigma > 0]
    sentences = [
        f"At ν = {number(nu)}, d<sub>e</sub> is **{number(result.count(frame), 3)}**. The rank is "
        f"{kept.size:,} of {sigma.size:,}, and the singular values span a factor of "
        f"{number(kept[0] / kept[-1])}.{all_damped(sigma, nu)}"
        for frame, nu in enumerate(nus)
    ]
    panels = [  # on a logarithmic axis, the line for ν = 0 stands just past the smallest ν
        spectrum_panel(sigma, nus),
        penalties.count_panel(sigma, [nu_rule(np.maximum(nus, nus[1] / 2))]),
    ]
    return Chart(panels, player=Player("ν", nus.tolist(), sentences=sentences))


VIEW = View(Settings, run, draw, swept="nu")


def judge_count(result: Result, frame: int) -> tuple[bool, str]:
    d_e = result.count(frame)
    return 3 <= d_e <= 4, f"At ν = {result.nus[frame]:.3g}, d<sub>e</sub> is {d_e:.2f}."


TAB = Tab(
    "Effective dimension",
    "The penalty ν damps the **singular values** below it. A sketch needs rows in proportion to "
    "the **effective dimension** d<sub>e</sub>. Drag ν to see it change.",
    ["data", "nu", "intercept", "standardise"],
    title="What is the effective dimension of your data?",
    challenge=Challenge(
        "Find a ν that leaves the diabetes data with an effective dimension between 3 and 4.",
        {},
        ["nu"],
        judge_count,
    ),
    from_paper=True,
)
