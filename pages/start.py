from sketchviz.lessons.start import VIEWS
from sketchviz.ui.classroom import show_invitation
from sketchviz.ui.controls import Slider
from sketchviz.ui.page import show
from sketchviz.ui.shared_controls import SEED
from sketchviz.ui.untabbed import Lesson

LESSON = Lesson(
    name="start",
    title="Can a few random mixtures stand in for all your data?",
    intro="A **sketch** $S$ mixes the $n$ rows of a least-squares problem into $m$ random "
    "combinations. The small problem has nearly the same answer, and iterating with it recovers "
    "the exact one. These lessons show how small $m$ can be, and why.",
    views=VIEWS,
    controls=[Slider("scatter", "Scatter of the points", 0.1, 1.5, 0.1), SEED],
    main={"idea": ["scatter"]},
    above_controls=show_invitation,
)

if __name__ == "__main__":
    show(LESSON)
