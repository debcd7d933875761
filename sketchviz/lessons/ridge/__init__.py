"""Why a blurred picture needs a penalty, and how many singular vectors the penalty leaves."""

from sketchviz.lessons.common.view import Views
from sketchviz.lessons.ridge import count, picture, static

VIEWS: Views = {"picture": picture.VIEW, "static": static.VIEW, "count": count.VIEW}
