"""What sketching, and the penalty ν, do on a visitor's data."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.your_data import choose, leverage, race, spectrum

VIEWS: Views = {
    "race": race.VIEW,
    "choose": choose.VIEW,
    "leverage": leverage.VIEW,
    "spectrum": spectrum.VIEW,
}
