"""The sketch’s stretch in each direction."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.spectrum import circle, eigenvalues, rates

VIEWS: Views = {
    "circle": circle.VIEW,
    "eigenvalues": eigenvalues.VIEW,
    "rates": rates.VIEW,
}
