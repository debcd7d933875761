"""What method="auto" runs."""

from dataclasses import replace

from sketchviz.solvers.methods import METHODS
from sketchviz.solvers.methods.protocol import Method
from sketchviz.solvers.workspace import Workspace

CHOICES = (replace(METHODS["pcg"], max_iter=2000),)


def choose(work: Workspace) -> tuple[str, Method]:
    if work.options.sketch or work.options.sketch_size:
        return "pcg", CHOICES[0]
    return "direct", METHODS["direct"]
