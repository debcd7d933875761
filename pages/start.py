import numpy as np

from sketchviz.lessons.common.controls import Slider
from sketchviz.lessons.common.lesson import Claim, Lesson, Run, Tab
from sketchviz.lessons.common.shared_controls import SEED
from sketchviz.lessons.start import VIEWS
from sketchviz.ui.classroom import show_invitation
from sketchviz.ui.course import show_way_in
from sketchviz.ui.page import show


def welcome() -> None:
    show_way_in()
    show_invitation()


def loses_little(run: Run) -> bool:
    return run().distances[-1] < run().whole + 0.025


def error_follows_a_square_root(run: Run) -> bool:
    result = run()
    misses = np.median(np.abs(result.slopes - result.slope), axis=0)
    return -0.65 < np.polyfit(np.log(result.sizes[8:]), np.log(misses[8:]), 1)[0] < -0.4


LESSON = Lesson(
    name="start",
    title="Can a few random mixtures restore a blurred photograph?",
    views=VIEWS,
    tabs={
        "picture": Tab(
            "A photograph",
            "We seek the 4,096 pixels that best fit 8,192 blurred measurements: a large "
            "least-squares problem. **Sketching** shrinks it, by adding the measurements up with "
            "random signs into m **mixtures**. Overlapping spots say much the same and each is in "
            "some mixture, so with enough mixtures little is lost.",
            claims=[
                Claim("with enough mixtures little is lost", loses_little),
                Claim("a far smaller problem with nearly the same answer", loses_little),
                Claim(
                    "about 11% off the photograph, against 9% from all the data",
                    lambda run: (
                        abs(run().distances[-1] - 0.11) < 0.01 and round(run().whole, 2) == 0.09
                    ),
                ),
            ],
        ),
        "idea": Tab(
            "A straight line",
            "The same idea with one unknown, the slope of a line. A **mixture** adds up all the "
            "points with random weights. A sum of points near a line through zero lies near that "
            "line too, so a few mixtures give nearly the same slope.",
            ["scatter"],
            title="Can a few random mixtures stand in for 1,000 points?",
            claims=[
                Claim(
                    "a few mixtures give nearly the same slope",
                    lambda run: np.median(np.abs(run().slopes[:, 15] / run().slope - 1)) < 0.1,
                ),
                Claim("four times the mixtures halve the error", error_follows_a_square_root),
            ],
        ),
    },
    controls=[Slider("scatter", "Scatter of the points", 0.1, 1.5, 0.1), SEED],
    takeaway="Mixing the rows of a least-squares problem at random gives a far smaller problem "
    "with nearly the same answer. The course shows why, and how to make the answer exact.",
    above_controls=welcome,
)

if __name__ == "__main__":
    show(LESSON)
