"""What the views share."""

from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.shared_controls import SEED
from sketchviz.lessons.start import VIEWS, idea, picture

LESSON = Lesson(
    name="start",
    title="Can a few random mixtures restore a blurred photograph?",
    views=VIEWS,
    tabs={"picture": picture.TAB, "idea": idea.TAB},
    controls=[idea.SCATTER_CONTROL, SEED],
    takeaway="Mixing the rows of a least-squares problem at random gives a far smaller problem "
    "with nearly the same answer. The course shows why, and how to make the answer exact.",
)
