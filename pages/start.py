from dataclasses import replace

from sketchviz.lessons.start.lesson import LESSON
from sketchviz.ui.classroom import show_invitation
from sketchviz.ui.course import show_way_in
from sketchviz.ui.page import show


def welcome() -> None:
    show_way_in()
    show_invitation()


if __name__ == "__main__":
    show(replace(LESSON, above_controls=welcome))
