import numpy as np

from sketchviz.charts.text import number
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import (
    Algorithm,
    Challenge,
    Claim,
    Lesson,
    Preset,
    Question,
    Run,
    Tab,
)
from sketchviz.lessons.common.picture import SMALL, blur, directions
from sketchviz.lessons.common.shared_controls import SEED, decades
from sketchviz.lessons.ridge import VIEWS, static, sweep
from sketchviz.lessons.ridge.picture import STRONG, WEAK, look
from sketchviz.lessons.ridge.sweep import Sweep, kept
from sketchviz.ui.page import show

CLOSE_ENOUGH = 0.1


def judge(result: Sweep, frame: int) -> tuple[bool, str]:
    nu = result.nus[frame]
    words = f"ν = {number(nu)} leaves the picture {result.distance(nu):.1%} off."
    if result.distance(nu) > CLOSE_ENOUGH:
        return False, words
    best = all(result.distance(other) > CLOSE_ENOUGH for other in sweep.NUS if other > nu)
    return best, words + (f" Only {kept(nu):.0f} directions count." if best else " Mute more.")


def move_of_sharpest(run: Run) -> str:
    ratio = run().sharpest / run(noise=1e-4).sharpest
    return "Larger" if ratio > 2 else "Smaller" if ratio < 0.5 else "The same"


def fine_patterns_are_weak(_: Run) -> bool:
    sigma, V = directions(SMALL)
    strong, weak = (np.abs(np.diff(V[:, j].reshape(SMALL, SMALL))).sum() for j in (STRONG, WEAK))
    return weak > 5 * strong and sigma[WEAK] < 1e-3 < 0.5 < sigma[STRONG]


def both_ends_fail(run: Run) -> bool:
    return (look(run(), 1e-5), look(run(), 0.1)) == ("Static", "Blurry")


def noise_overtakes(run: Run) -> bool:
    distances = blur(SMALL).distance(run().restored)
    return 700 <= static.COUNTS[distances.argmin()] <= 1000 and distances[-1] > 1


LESSON = Lesson(
    name="ridge",
    title="Why can’t we simply undo the blur?",
    views=VIEWS,
    tabs={
        "picture": Tab(
            "The penalty",
            "A picture is a sum of patterns, or **directions**, and blur leaves the fine ones so "
            "weak that noise drowns them. **Ridge regression** adds a penalty **ν** on large x, "
            "which mutes every direction weaker than ν, since fitting it would take too large an "
            "x. Drag the line: too much is blurry, too little is grainy static.",
            ["noise"],
            formula=[
                ("minimise", "over pictures x"),
                ("‖A x − y‖²", "blurred, it should match the data"),
                ("+ ν²‖x‖²", "and it should stay small"),
            ],
            presets=[
                Preset(
                    "Almost no penalty",
                    "The picture that fits the data best is mostly static: further from the "
                    "photograph than a black square is.",
                    {"nu": 1e-5},
                    lambda run: run().distance(1e-5) > 1,
                ),
                Preset(
                    "Too much penalty",
                    "Only coarse patterns are kept, so the picture is blurry.",
                    {"nu": 0.15},
                    lambda run: look(run(), 0.15) == "Blurry",
                ),
            ],
            questions=[
                Question(
                    "The measurements get 100 times noisier. The sharpest ν is then…",
                    ["Smaller", "The same", "Larger"],
                    "Larger",
                    "More directions drown, so more must be muted.",
                    {"noise": 1e-2},
                    move_of_sharpest,
                ),
                Question(
                    "With 100 times less noise, how does the picture look at ν = 0.00001?",
                    ["Blurry", "Sharp", "Static"],
                    "Sharp",
                    "Static is magnified noise. With little noise, weak directions can be trusted.",
                    {"noise": 1e-6, "nu": 1e-5},
                    lambda run: look(run(), 1e-5),
                ),
            ],
            challenge=Challenge(
                "Mute as many directions as you can, and stay within 10% of the photograph.",
                {"nu": 1e-4},
                ["nu"],
                judge,
                {"nu": 0.025},
                [{"nu": 1e-3}, {"nu": 1.0}],
            ),
            claims=[
                Claim("blur leaves the fine ones so weak", fine_patterns_are_weak),
                Claim("too much is blurry, too little is grainy static", both_ends_fail),
                Claim("sharpest near ν = 0.0015", lambda run: 1e-3 <= run().sharpest <= 2.5e-3),
                Claim(
                    "It moves to about 0.01",
                    lambda run: 6e-3 <= run().sharpest <= 0.025,
                    {"noise": 1e-3},
                ),
            ],
        ),
        "static": Tab(
            "Why static?",
            "Blur multiplies each direction by its strength, so to undo it we **divide** by that "
            "strength. The noise gets divided too, and a tiny strength makes it huge. Drag the "
            "line to use more directions, with none of them muted.",
            ["noise"],
            title="Where does the static come from?",
            claims=[Claim("a tiny strength makes it huge", noise_overtakes)],
        ),
        "count": Tab(
            "What is left",
            "The penalty ν keeps nearly all of a direction that is stronger than ν, and nearly "
            "none of a weaker one. Adding up these shares counts the directions left: the "
            "**effective dimension d<sub>e</sub>**. Only that many unknowns really matter.",
            ["noise"],
            title="How many unknowns really matter?",
            claims=[
                Claim("about 870 of the 2,304 directions", lambda _: abs(kept(1e-3) - 870) < 5)
            ],
        ),
    },
    controls=[
        Ladder("nu", "Penalty ν", sweep.NUS),
        Ladder("noise", "Noise in y (pixels run from 0 to 1)", decades(-6, -2)),
        SEED,
    ],
    takeaway="The penalty ν mutes the directions that are too weak to trust. Only the "
    "d<sub>e</sub> others shape the answer, and they are all that a sketch must get right.",
    algorithms=[
        Algorithm(
            "Ridge regression, direction by direction",
            [
                "Find the directions of A and their strengths σ: its singular value decomposition.",
                "Read off what the measurements say about each direction.",
                "Undo the blur: divide each reading by its σ.",
                "Keep the share σ²/(σ² + ν²) of each, and add the directions up.",
            ],
            [sweep.ridge],
        )
    ],
    mathematics=r"""
Ridge regression minimises $\tfrac12\|Ax-y\|^2+\tfrac12\nu^2\|x\|^2$. With the singular value
decomposition $A=\sum_j\sigma_ju_jv_j^\top$, the directions are the $v_j$ and their strengths the
$\sigma_j$. The minimiser is

$$
x^*=\sum_j \underbrace{\frac{\sigma_j^2}{\sigma_j^2+\nu^2}}_{\text{share kept, }w_j}\;
\underbrace{\frac{u_j^\top y}{\sigma_j}}_{\text{blur undone}}\;v_j .
$$

If $y=Ax_0+e$ for the photograph $x_0$ and noise $e$, then
$u_j^\top y/\sigma_j=v_j^\top x_0+u_j^\top e/\sigma_j$. The second term is the static. The penalty
limits its factor $w_j/\sigma_j$ to $1/(2\nu)$, and pays by losing the share $1-w_j$ of the detail.

The effective dimension is $d_e=\sum_jw_j/\max_jw_j$. The divisor is close to 1 unless $\nu$ is
near $\sigma_1$.

Here $x$ has 48 × 48 pixels. Each of the 4,096 measurements averages them under a Gaussian spot of
random place and width. “Off the photo” is $\|x^*-x_0\|/\|x_0\|$, and the sharpest $\nu$ makes it
least. That takes the true photograph: with real data, choose $\nu$ by cross-validation.
""",
)

if __name__ == "__main__":
    show(LESSON)
