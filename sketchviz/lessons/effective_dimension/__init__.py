"""How large a sketch must be."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.effective_dimension import columns, size, weights

VIEWS: Views = {
    "size": size.VIEW,
    "weights": weights.VIEW,
    "columns": columns.VIEW,
}
