from dataclasses import replace

from sketchviz.lessons.your_data.lesson import LESSON
from sketchviz.ui import file_form
from sketchviz.ui.page import show

if __name__ == "__main__":
    show(
        replace(LESSON, above_controls=file_form.show_uploader, below_chart=file_form.show_details)
    )
