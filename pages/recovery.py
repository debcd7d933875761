from sketchviz.lessons.recovery.lesson import LESSON
from sketchviz.ui.page import show

if __name__ == "__main__":
    show(LESSON)
