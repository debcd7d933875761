"""Controls of the lessons on random subspaces. Their problem is their own, so none is carried."""

from dataclasses import replace

from sketchviz.problems.spectra import SPECTRA
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Control, Ladder, Slider

SPECTRUM_KEYS = [control.key for control in shared.SPECTRUM]


def matrix_controls(most_rows: int, scaling: str) -> list[Control]:
    source = replace(shared.DATA_SOURCE, label="Spectrum of A", options=SPECTRA, help=scaling)
    return [
        *(replace(c, carried=False) for c in (source, shared.DECAY, shared.POWER, shared.RANK)),
        Ladder("n", "Rows n", shared.doublings(64, most_rows), help=f"At most {most_rows}."),
        Ladder("d", "Columns d", shared.doublings(128, 1024), help="At most 1,024."),
        Slider("trials", "Draws of the subspace", 2, 10),
        shared.SEED,
    ]
