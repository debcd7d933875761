"""How large a sketch must be."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.effective_dimension import columns, damped, size, weights

VIEWS: Views = {
    "muted": damped.VIEW,
    "size": size.VIEW,
    "columns": columns.VIEW,
    "weights": weights.VIEW,
}
