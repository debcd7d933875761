from sketchviz.lessons.refreshed.lesson import LESSON
from sketchviz.ui.page import show

if __name__ == "__main__":
    show(LESSON)
