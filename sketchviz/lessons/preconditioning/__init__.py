"""The sketched Hessian as a preconditioner, with two unknowns."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.preconditioning import descent, once, overshoot

VIEWS: Views = {"valley": descent.VIEW, "once": once.VIEW, "overshoot": overshoot.VIEW}
