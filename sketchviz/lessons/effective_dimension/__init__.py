"""How large a sketch must be."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.effective_dimension import columns, muted, size, weights

VIEWS: Views = {
    "muted": muted.VIEW,
    "size": size.VIEW,
    "columns": columns.VIEW,
    "weights": weights.VIEW,
}
