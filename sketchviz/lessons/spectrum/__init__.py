"""The eigenvalues of C_S, and the Marchenko–Pastur law."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.spectrum import circle, eigenvalues, rates

VIEWS: Views = {
    "circle": circle.VIEW,
    "eigenvalues": eigenvalues.VIEW,
    "rates": rates.VIEW,
}
