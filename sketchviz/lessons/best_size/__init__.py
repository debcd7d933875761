"""Which sketch size is cheapest?"""

from sketchviz.lessons.best_size import balance, model, timed
from sketchviz.lessons.common.view import Views

VIEWS: Views = {"balance": balance.VIEW, "model": model.VIEW, "timed": timed.VIEW}
