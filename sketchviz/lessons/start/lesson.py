"""What the views share."""

from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.picture import COLOUR
from sketchviz.lessons.common.shared_controls import SEED
from sketchviz.lessons.start import VIEWS, idea, picture

LESSON = Lesson(
    name="start",
    title="Can a small sketch restore a blurred photograph?",
    views=VIEWS,
    tabs={"picture": picture.TAB, "idea": idea.TAB},
    controls=[idea.SCATTER_CONTROL, COLOUR, SEED],
)
