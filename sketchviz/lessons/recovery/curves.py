"""Names, styles and notes that the views of this lesson share."""

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Series
from sketchviz.charts.text import listed, number
from sketchviz.lessons.common.recovery import SUBSPACES, Looks, measured, reading
from sketchviz.lessons.common.subspace_trials import Sweep

TEST_AXIS = Axis("Unseen examples wrong (%)", low=0)


def curves(sweep: Sweep, what: str, looks: Looks = SUBSPACES) -> list[Series]:
    """One for each of `looks` that has the reading `what`."""
    keys = _present(sweep, what, looks)
    return [series for key, look in keys.items() for series in measured(sweep, key, *look)]


def quoted(sweep: Sweep, what: str, frame: int, looks: Looks = SUBSPACES) -> str:
    """The same curves' values in one frame."""
    keys = _present(sweep, what, looks)
    return listed([f"{reading(sweep, key, frame)} ({name})" for key, (name, _) in keys.items()])


def _present(sweep: Sweep, what: str, looks: Looks) -> Looks:
    return {
        key: look for kind, look in looks.items() if (key := f"{kind} {what}") in sweep.readings
    }


def bound_notes(sweep: Sweep, bound: Array) -> list[str]:
    """Why some or all of a bound is not drawn."""
    notes, rounding = [], sweep.facts["rounding"]
    if np.isnan(bound).all():
        notes.append("No bound is drawn: the subspace misses too much of A. Raise ν or m.")
    elif np.isnan(bound).any():
        notes.append("The bound holds only where every draw misses little enough of A.")
    if (bound <= rounding).any():
        notes.append(f"The bound is left out below {number(rounding)}, where rounding takes over.")
    return notes
