from sketchviz.lessons.common.step import Step
from sketchviz.lessons.start.lesson import LESSON
from sketchviz.ui.guide import show

STEPS: list[Step] = []

if __name__ == "__main__":
    show(LESSON, STEPS)
