"""Controls of the lessons on random subspaces."""

from dataclasses import replace

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Control, Ladder, Slider
from sketchviz.lessons.common.spectrum import GENERATED

SPECTRUM_KEYS = [control.key for control in shared.SPECTRUM]
SIZE = Ladder("m", "Sketch size m", shared.half_doublings(8, 256))


def penalty(lowest_decade: int) -> Control:
    rungs = shared.decades(lowest_decade, 0)
    return Ladder("lam", "Squared penalty ν²", rungs, help="The weight of ½‖x‖²; the paper’s λ.")


def matrix_controls(most_rows: int, scaling: str) -> list[Control]:
    source = replace(shared.DATA_SOURCE, label="Spectrum", options=GENERATED, help=scaling)
    return [
        source,
        *shared.SPECTRUM[1:],
        Ladder("n", "Rows n", shared.doublings(64, most_rows), help=f"At most {most_rows}."),
        Ladder("d", "Columns d", shared.doublings(128, 1024), help="At most 1,024."),
        Slider("trials", "Draws of the sketch", 2, 10),
        shared.SEED,
    ]
