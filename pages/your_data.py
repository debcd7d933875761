from sketchviz.lessons.your_data import VIEWS
from sketchviz.lessons.your_data.experiment import BUNDLED, Result
from sketchviz.ui import file_form
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Ladder, Toggle
from sketchviz.ui.page import show
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question
from sketchviz.ui.upload import DataChoice


def judge(result: Result) -> tuple[bool, str]:
    d_e = result.effective_dimension
    return 3 <= d_e <= 4, f"At ν = {result.nu:g}, $d_e$ is {d_e:.1f}."


LESSON = Lesson(
    name="your_data",
    title="Would sketching help on your matrix?",
    intro="Upload a file, or use a bundled one, and race the solvers on it. Sketching pays when "
    "the matrix is large on both sides and its effective dimension $d_e$ is small. Often it does "
    "not.",
    views=VIEWS,
    controls=[
        DataChoice("data", "Data", BUNDLED, carried=True),
        Ladder(
            "nu", "Regularisation ν", [0.0, *shared.decades(-4, 4)], help="In the data’s own units."
        ),
        Toggle("intercept", "Fit an intercept"),
        Toggle("standardise", "Standardise the columns"),
        shared.SEED,
    ],
    main={view: ["data", "nu", "intercept", "standardise"] for view in VIEWS},
    presets=[
        Preset(
            "Where it pays",
            "A wide spread of singular values stalls CG, a thousand columns make the direct solve "
            "dear, and few directions outweigh ν.",
            {"data": "decaying", "nu": 1e-4},
        ),
        Preset(
            "Too easy",
            "The effective dimension is small, but this ν also leaves the problem so well "
            "conditioned that plain CG wins.",
            {"data": "features", "nu": 3.0},
        ),
        Preset(
            "Dependent columns",
            "Three pixels are blank in every image, so without ν the solution is not unique.",
            {"data": "digits"},
        ),
        Preset(
            "Rare pixels",
            "A pixel that is inked in one image alone gives that row a leverage of 1.",
            {"data": "digits", "view": "leverage"},
        ),
    ],
    questions=[
        Question(
            "A table has a million rows and ten columns. Will a sketched solver beat a direct one?",
            ["Yes, by far", "No"],
            "No",
            "With ten columns a direct solve costs a few passes over the data, and iterating costs "
            "one a step. The diabetes table has ten columns too.",
            {},
        )
    ],
    challenge=Challenge(
        "Find a ν that leaves the diabetes data with an effective dimension between 3 and 4.",
        {"view": "spectrum"},
        ["nu"],
        judge,
        {"nu": 300.0},
    ),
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
sketch. The verdict asks for a win by 25%, since single timings are noisy.
""",
    source="The diabetes data are from Efron, Hastie, Johnstone and Tibshirani, *Least Angle "
    "Regression*; the digits from Alpaydin and Kaynak. Both ship with scikit-learn.",
    above_controls=file_form.show_uploader,
    below_chart=file_form.show_details,
)

if __name__ == "__main__":
    show(LESSON)
