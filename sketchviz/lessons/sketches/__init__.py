"""Charts for the first look at sketches."""

from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.sketches import covariance, critical, distortion, picture, stall
from sketchviz.lessons.sketches.distortion_chart import draw_distortion
from sketchviz.lessons.sketches.picture_chart import draw_picture
from sketchviz.lessons.sketches.stall_chart import draw_stall
from sketchviz.lessons.sketches.theorem_charts import draw_covariance, draw_critical

VIEWS: Views = {
    "picture": View("Picture of S", picture.Settings, picture.run, draw_picture),
    "distortion": View("Distortion", distortion.Settings, distortion.run, draw_distortion),
    "stall": View("Once or iterate", stall.Settings, stall.run, draw_stall),
    "critical": View("Proven sizes", critical.Settings, critical.run, draw_critical),
    "covariance": View("Covariance", covariance.Settings, covariance.run, draw_covariance),
}
