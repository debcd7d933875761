"""What a sketch is, and when it fails."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.sketches import covariance, critical, distortion, picture, rows, stall

VIEWS: Views = {
    "rows": rows.VIEW,
    "picture": picture.VIEW,
    "distortion": distortion.VIEW,
    "stall": stall.VIEW,
    "critical": critical.VIEW,
    "covariance": covariance.VIEW,
}
