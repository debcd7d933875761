"""The shapes of S, A and SA as m grows, for the diagram."""

from dataclasses import dataclass
from typing import Any

from sketchviz.charts import Chart
from sketchviz.lessons.common.embedding import size_player
from sketchviz.lessons.common.view import View

SIZES = (125, 200, 250, 400, 500)


@dataclass(frozen=True)
class Settings:
    n: int = 1000
    d: int = 100


def run(settings: Settings) -> Settings:
    return settings


def draw(_: Settings) -> Chart:
    return Chart([], player=size_player(SIZES, [""] * len(SIZES), SIZES.index(250)))


def numbers(settings: Settings, frame: int) -> dict[str, Any]:
    return {"m": SIZES[frame], "saving": settings.n / SIZES[frame]}


VIEW = View(Settings, run, draw, numbers=numbers)
