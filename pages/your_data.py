import numpy as np

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder, Position, Toggle
from sketchviz.lessons.common.lesson import Challenge, Claim, Lesson, Preset, Question, Run, Tab
from sketchviz.lessons.common.shared_controls import DataChoice
from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.your_data import VIEWS, choose, spectrum
from sketchviz.lessons.your_data.data import BUNDLED
from sketchviz.ui import file_form
from sketchviz.ui.page import show

MAIN = ["data", "nu", "intercept", "standardise"]
FEATURES, PIXELS = {"data": "features"}, {"data": "digits"}
UNCENTRED = {**PIXELS, "intercept": False}  # centring takes 1/n off every leverage


class Penalty(Ladder):
    """ν is in the data's own units, so a line on a figure may take it past the last rung."""

    def parse(self, text: str) -> float:
        return Position(self.key, self.label, 0.0, 1e60).parse(text)


def judge_count(result: spectrum.Result, frame: int) -> tuple[bool, str]:
    d_e = result.count(frame)
    return 3 <= d_e <= 4, f"At ν = {result.nus[frame]:.3g}, the count is {d_e:.2f}."


def automatic_sketches(run: Run) -> bool:
    return run().sketched(run().traces[-1])


def dips(result: choose.Result) -> bool:
    return result.held_out[result.best] < 0.9 * min(result.held_out[0], result.held_out[-1])


def rises(result: choose.Result) -> bool:
    return bool((np.diff(result.fitted) > -1e-9 * result.fitted[1:]).all())


def has_a_lone_row(run: Run) -> bool:
    return run().scores.max() > 1 - 1e-9


RACE = Tab(
    "The race",
    "Often not: a small table is quick to solve directly. A sketch is a rough **map** of the "
    "valley, and it pays when the table is large on both sides, yet few **directions** count, so "
    "that a small map will do. Upload a file, or try a bundled one.",
    MAIN,
    presets=[
        Preset(
            "Where it can pay",
            "CG stalls in this narrow valley, and few of the thousand directions outweigh ν. So "
            "Automatic chooses to sketch.",
            {"data": "decaying", "nu": 1e-4},
            lambda run: automatic_sketches(run) and "CG" not in leaders(run().seconds),
        ),
        Preset(
            "Too easy",
            "Few directions count, but this ν leaves the valley so round that CG needs no map. "
            "Automatic makes none.",
            {**FEATURES, "nu": 3.0},
            lambda run: not automatic_sketches(run) and not run().pays,
        ),
        Preset(
            "Dependent columns",
            "Three pixels are blank in every image, so without ν the solution is not unique.",
            PIXELS,
            lambda run: run().lacks_rank and np.count_nonzero(run().sigma == 0) == 3,
        ),
    ],
    questions=[
        Question(
            "The diabetes table has ten columns. Will sketching pay on it?",
            ["Yes", "No"],
            "No",
            "With ten columns Direct costs a few passes over the data, and each step costs one.",
            {},
            lambda run: "Yes" if run().pays else "No",
        )
    ],
    claims=[Claim("On ten columns, sketching does not pay", lambda run: not run().pays)],
)

CHOOSE = Tab(
    "Choose ν",
    "The penalty ν mutes the weak **directions** of your data. Too little can let the fit follow "
    "noise, and too much mutes the signal, so judge it on **held-out** rows, which the fit never "
    "saw. Drag the line: the coefficients and the race use your ν.",
    MAIN,
    title="Which ν predicts best?",
    presets=[
        Preset(
            "Fitting the noise",
            "With 1,024 features, ν = 0 fits its own rows best, yet a larger ν predicts better.",
            FEATURES,
            lambda run: dips(run()) and rises(run()),
        )
    ],
    claims=[
        Claim("too much mutes the signal", lambda run: run().held_out[-1] > run().held_out[0]),
        Claim("The error on the fitted rows only rises with ν", lambda run: rises(run()), FEATURES),
        Claim("the held-out error dips first", lambda run: dips(run()), FEATURES),
    ],
)

LEVERAGE = Tab(
    "Rows that matter",
    "A row has high **leverage** when few others carry the same information. A sketch that picks "
    "rows blindly can miss such a row, while one that mixes all rows takes it in.",
    MAIN,
    title="Do a few rows decide your fit?",
    presets=[
        Preset(
            "Rare pixels",
            "A pixel that is inked in one image alone gives that row a leverage of 1.",
            UNCENTRED,
            has_a_lone_row,
        )
    ],
    claims=[Claim("its leverage is 1", has_a_lone_row, UNCENTRED)],
)

SPECTRUM = Tab(
    "Count the directions",
    "Each **direction** of your data has a **strength**, and the penalty ν mutes the weaker ones. "
    "A map need only cover those that are left. Drag the line to count them.",
    MAIN,
    title="How many directions count in your data?",
    challenge=Challenge(
        "Find a ν that leaves the diabetes data with an effective dimension between 3 and 4.",
        {},
        ["nu"],
        judge_count,
        {"nu": 300.0},
        [{"nu": 1e4}],
    ),
    from_paper=True,
)

LESSON = Lesson(
    name="your_data",
    title="Would sketching help on your matrix?",
    views=VIEWS,
    tabs={"race": RACE, "choose": CHOOSE, "leverage": LEVERAGE, "spectrum": SPECTRUM},
    controls=[
        DataChoice("data", "Data", BUNDLED, carried=True),
        Penalty("nu", "Penalty ν", [0.0, *shared.decades(-4, 4)], help="In the data’s own units."),
        Toggle("intercept", "Fit an intercept"),
        Toggle("standardise", "Standardise the columns"),
        shared.SEED,
    ],
    takeaway="Choose ν on rows that the fit has not seen. Then count the directions it leaves, and "
    "time the sketch against Direct and CG before you trust it to be quicker.",
    builds_on=["ridge", "solver_race"],
    mathematics=r"""
The fit minimises $\tfrac12\|Ax+b-y\|^2+\tfrac12\nu^2\|x\|^2$. The intercept $b$ is not penalised,
which is the same as centring $A$ and $y$. Standardising scales each column to a mean square of 1
before $\nu$ applies.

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
    above_controls=file_form.show_uploader,
    below_chart=file_form.show_details,
)

if __name__ == "__main__":
    show(LESSON)
