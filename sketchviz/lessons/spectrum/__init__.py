"""The sketch’s stretch in each direction."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.spectrum import eigenvalues, rates

VIEWS: Views = {
    "eigenvalues": eigenvalues.VIEW,
    "rates": rates.VIEW,
}
