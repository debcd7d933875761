"""One 2×4 draw of each of the usual sketches, written out."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Chart, typeset
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.sketches import apply_sketch

KINDS = ("uniform", "countsketch", "srht", "gaussian")


@dataclass(frozen=True)
class Settings:
    seed: int = 0


def run(settings: Settings) -> dict[str, Array]:
    rng = trial_rng(settings.seed)
    return {kind: apply_sketch(kind, np.eye(4), 2, rng) for kind in KINDS}


def draw(_: dict[str, Array]) -> Chart:
    return Chart([])


def numbers(sketches: dict[str, Array], _: int) -> dict[str, str]:
    return {kind: typeset.matrix(S.round(2)) for kind, S in sketches.items()}


VIEW = View(Settings, run, draw, numbers=numbers)
