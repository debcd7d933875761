"""Charts for the first look at sketches."""

from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.sketches import covariance, critical, distortion, picture, stall
from sketchviz.lessons.sketches.distortion_chart import draw_distortion
from sketchviz.lessons.sketches.picture_chart import draw_picture
from sketchviz.lessons.sketches.stall_chart import draw_stall
from sketchviz.lessons.sketches.theorem_charts import draw_covariance, draw_critical

VIEWS: Views = {
    "picture": View(picture.Settings, picture.run, draw_picture),
    "distortion": View(distortion.Settings, distortion.run, draw_distortion),
    "stall": View(stall.Settings, stall.run, draw_stall),
    "critical": View(critical.Settings, critical.run, draw_critical),
    "covariance": View(covariance.Settings, covariance.run, draw_covariance),
}
