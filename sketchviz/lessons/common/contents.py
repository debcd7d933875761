"""The lessons in teaching order."""

import runpy
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.step import Step
from sketchviz.site_folder import site_folder

CORE = {
    "start": "Start",
    "ridge": "Ridge regression",
    "sketches": "Sketches and subspace embeddings",
    "effective_dimension": "Effective dimension",
    "spectrum": "The Marchenko–Pastur law",
    "preconditioning": "Sketch-and-precondition",
    "solver_race": "The cost of each solver",
    "adaptive_size": "Adaptive sketch size",
    "recovery": "Adaptive sketches",
}
DEEPER = {
    "refreshed": "Refreshed sketches",
    "best_size": "The optimal sketch size",
    "leverage": "Leverage score sampling",
    "wide_ridge": "Wide ridge regression",
    "nonsmooth": "Nonsmooth losses",
}
LESSONS = [*CORE, *DEEPER]


def title(name: str) -> str:
    """With its number, if it has one."""
    if name in DEEPER:
        return DEEPER[name]
    return f"{LESSONS.index(name)} · {CORE[name]}" if name != "start" else CORE[name]


def page_file(name: str) -> Path:
    return site_folder() / "pages" / f"{name}.py"


@cache
def read(name: str) -> tuple[Lesson, Sequence[Step]]:
    page = runpy.run_path(str(page_file(name)))
    return page["LESSON"], page["STEPS"]
