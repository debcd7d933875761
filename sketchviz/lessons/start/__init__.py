"""The start page. It uses no kernels, so it never waits for numba."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.start import idea, picture

VIEWS: Views = {"picture": picture.VIEW, "idea": idea.VIEW}
