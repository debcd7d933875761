from sketchviz.lessons.best_size.lesson import LESSON
from sketchviz.ui.page import show

if __name__ == "__main__":
    show(LESSON)
