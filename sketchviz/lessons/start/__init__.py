from sketchviz.lessons.common.view import Views
from sketchviz.lessons.start import idea

VIEWS: Views = {"idea": idea.VIEW}
