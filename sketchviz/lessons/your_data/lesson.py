"""What the views share: controls and mathematics."""

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder, Position, Toggle
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.shared_controls import DataChoice
from sketchviz.lessons.your_data import VIEWS, choose, leverage, race, spectrum
from sketchviz.lessons.your_data.data import BUNDLED


class Penalty(Ladder):
    """ν is in the data's own units, so a line on a figure may take it past the last rung."""

    def parse(self, text: str) -> float:
        return Position(self.key, self.label, 0.0, 1e60).parse(text)


LESSON = Lesson(
    name="your_data",
    title="Would sketching help on your matrix?",
    views=VIEWS,
    tabs={
        "race": race.TAB,
        "choose": choose.TAB,
        "leverage": leverage.TAB,
        "spectrum": spectrum.TAB,
    },
    controls=[
        DataChoice("data", "Data", BUNDLED),
        Penalty(
            "nu",
            "Penalty ν",
            [0.0, *shared.decades(-4, 4)],
            help="In the data’s own units. scikit-learn’s alpha is ν².",
        ),
        Toggle("intercept", "Fit an intercept"),
        Toggle("standardise", "Standardise the columns"),
        shared.SEED,
    ],
    builds_on=["ridge", "solver_race"],
    mathematics=r"""
The fit minimises $\tfrac12\|Ax+b-y\|^2+\tfrac12\nu^2\|x\|^2$. The intercept $b$ is not penalised,
which is the same as centring $A$ and $y$. Standardising scales each column to a mean square of 1
before $\nu$ applies. scikit-learn's `Ridge(alpha)` is the same fit with alpha $=\nu^2$.

For a tall matrix a direct solve costs about $nd^2$ operations. A sketched one costs $4nd$ for each
of some twenty steps, plus a factorisation of a sketch a few times $d_e$ in size. Those steps wait
on memory while the direct solve runs at the processor's full speed, so sketching starts to win
only when $d$ is in the hundreds.

The race runs from $x=0$ to a true error of $10^{-10}$, measured against an SVD of the dense matrix.
“Automatic” is what `sketchviz.solve` does by default, and counts as sketching only if it chose to
sketch. Times within 25% are a tie, and sketching pays only if no plain solver ties for the lead.

“Choose ν” fits a random four fifths of the rows with `sketchviz.solve_path`, centred and scaled by
those rows alone. Its errors are root mean squares. The coefficients below it use all rows.
""",
    source="The diabetes data are from Efron, Hastie, Johnstone and Tibshirani, *Least Angle "
    "Regression*; the digits from Alpaydin and Kaynak. Both ship with scikit-learn.",
)
