import numpy as np

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Ladder, Position, Slider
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
from sketchviz.lessons.preconditioning import VIEWS, valley
from sketchviz.lessons.preconditioning.maps import SIZES
from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.ihs import heavy_ball
from sketchviz.ui.page import show


def smallest_quick_map(result: valley.Result, frame: int) -> tuple[bool, str]:
    m, steps = SIZES[frame], result.steered_steps
    words = f"With {m} rows it takes {steps[m]} steps."
    if 10 * steps[m] > result.plain_steps:
        return False, f"{words} Plain descent takes {result.plain_steps}."
    return (True, words) if m <= 16 else (False, f"{words} Quick, but that is over 16 rows.")


def effect_of_narrowing(run: Run) -> str:
    before, after = (run(condition=condition).steered_steps[24] for condition in (25, 100))
    return "the same" if before == after else "more" if after > before else "fewer"


def runs_away_below_half_the_step(run: Run) -> bool:
    result = run()
    margins = [2 * each.stretches[0] / result.settings.step for each in result.maps]
    pairs = zip(margins, result.growth.values(), strict=True)
    return all((margin < 1) == (growth > 1) for margin, growth in pairs)


VALLEY = Tab(
    "A round valley",
    "Gradient descent zigzags in a narrow valley, because downhill points across it. A sketch "
    "gives a cheap, **rough map** of the valley: rescaled by a good map, the valley is nearly "
    "round, so downhill points at the bottom. This is **preconditioning**, and the answer stays "
    "exact because the slope still comes from all the data.",
    main=["condition"],
    presets=[
        Preset(
            "A narrower valley",
            "Plain descent takes four times as many steps. The steered one takes no more.",
            {"condition": 100.0},
            lambda run: (
                3.9 < run().plain_steps / run(condition=25).plain_steps < 4.1
                and effect_of_narrowing(run) == "the same"
            ),
        ),
        Preset(
            "A map that does harm",
            "This valley is round already, so one plain step lands. A map from 3 rows bends it.",
            {"condition": 1.0, "at": 3},
            lambda run: run().plain_steps == 1 < run().steered_steps[3],
        ),
    ],
    questions=[
        Question(
            "Make the valley narrower and keep the sketch. How many steered steps are needed?",
            ["more", "the same", "fewer"],
            "the same",
            "The map narrows with the valley. Only its stretches matter, and they do not change.",
            {"condition": 100.0},
            effect_of_narrowing,
        ),
        Question(
            "The map from 8 rows is visibly wrong. Where does the steered descent end up?",
            ["at the true bottom", "a little off it"],
            "at the true bottom",
            "It stops only where the true slope is zero. A poor map costs steps, not accuracy.",
            {"at": 8},
            lambda run: (
                "at the true bottom"
                if run().steered_steps[8] < valley.MOST_STEPS
                else "a little off it"
            ),
        ),
    ],
    challenge=Challenge(
        "Beat plain descent tenfold in steps, with a sketch of at most 16 rows.",
        {"condition": 4.0, "at": 128},
        ["condition", "at"],
        smallest_quick_map,
        {"condition": 100.0, "at": 16},
        [{"condition": 100.0}, {"at": 16}],
    ),
    claims=[
        Claim(
            "rescaled by a good map, the valley is nearly round",
            lambda run: np.ptp(np.log(run().maps[SIZES.index(24)].stretches)) < np.log(4),
        ),
        Claim(
            "Plain descent takes 58 steps, and with 24 rows the steered one takes under 10",
            lambda run: run().plain_steps == 58 and run().steered_steps[24] < 10,
        ),
    ],
)

ONCE = Tab(
    "Solve once, or iterate?",
    "The map has a bottom of its own, and it is in the wrong place. Jumping there solves the "
    "sketched problem, not ours. Use the map only to **steer**, measure each slope on all the "
    "data, and the steps close in on the true bottom.",
    main=["steps", "condition"],
    title="Why not just go to the bottom of the map?",
    questions=[
        Question(
            "You solved a sketch of 32 rows once. Which gets nearer the true bottom?",
            ["four times the rows", "five steps with the same map"],
            "five steps with the same map",
            "More rows average the miss away slowly. Each step cuts it by the same factor again.",
            {"at": 32},
            lambda run: (
                "five steps with the same map"
                if run().misses[32][-1] < run().misses[128][0]
                else "four times the rows"
            ),
        )
    ],
    claims=[
        Claim("it is in the wrong place", lambda run: run().misses[12][0] > 1e-3),
        Claim(
            "the steps close in on the true bottom",
            lambda run: all(miss[-1] < miss[0] for miss in run().misses.values()),
        ),
    ],
)

OVERSHOOT = Tab(
    "Too poor a map",
    "IHS trusts the map for how far to go. Where the map shows the valley too flat (a stretch "
    "under 1), the step is too long. If it is **over twice too long**, it lands higher on the far "
    "side, and the path runs away.",
    main=["method", "step", "condition"],
    title="What if the map is too poor?",
    presets=[
        Preset(
            "Shorter steps",
            "Half steps close in with the same poor map.",
            {"step": 0.5},
            lambda run: run().growth[4] < 1 < run(step=1.0).growth[4],
        ),
        Preset(
            "Let PCG choose",
            "PCG needs no step length, and with two unknowns it lands in two steps.",
            {"method": "pcg"},
            lambda run: run().growth[4] < 1e-9,
        ),
    ],
    claims=[Claim("it lands higher on the far side", runs_away_below_half_the_step)],
)

LESSON = Lesson(
    name="preconditioning",
    title="How can a rough sketch lead to the exact answer?",
    views=VIEWS,
    tabs={"valley": VALLEY, "once": ONCE, "overshoot": OVERSHOOT},
    controls=[
        Ladder(
            "condition",
            "How much steeper across than along",
            [1.0, 2.0, 4.0, 9.0, 16.0, 25.0, 50.0, 100.0],
            help="The condition number: the curvature across the valley over that along it.",
        ),
        Slider("steps", "Steps after the jump", 1, 12),
        Choice("method", "Step length", {"ihs": "Fixed (IHS)", "pcg": "Measured (PCG)"}),
        Slider(
            "step",
            "Share of the map’s step",
            0.1,
            1.5,
            0.1,
            when=lambda values: values["method"] == "ihs",
        ),
        Position("start_x", "Start, first unknown", -20, 20),
        Position("start_y", "Start, second unknown", -20, 20),
        shared.SEED,
    ],
    takeaway="The sketch only steers. A rough map makes the valley nearly round, and the true "
    "gradient keeps the answer exact. Steering by a map is called preconditioning.",
    algorithms=[
        Algorithm(
            "The iterative Hessian sketch (IHS)",
            [
                "Sketch A once, and factor the map H<sub>S</sub>.",
                "Compute the gradient at x from all the data.",
                "Solve with H<sub>S</sub> to turn the gradient into a direction.",
                "Move a fixed share of that direction, and go back to step 2.",
            ],
            [heavy_ball],
        ),
        Algorithm(
            "Preconditioned conjugate gradients (PCG)",
            [
                "Find a direction from the gradient and the map, as IHS does.",
                "Add enough of the last direction to keep the progress made along it.",
                "Go to the lowest point of the true valley on that line, and repeat.",
            ],
            [conjugate_gradients],
        ),
    ],
    mathematics=r"""
The valley is $f(x)=\tfrac12\|Ax-y\|^2$ with 500 rows, placed so that its bottom is $x^*=0$. Its
contours are ellipses of $H=A^\top A$, and the map's are ellipses of $H_S=(SA)^\top SA$ for a
Gaussian $S$. Distance means $\|x-x^*\|_H$. One step of IHS is

$$
x\leftarrow x-\mu\,H_S^{-1}\nabla f(x),
$$

which is plain gradient descent in the rescaled unknowns $z=H_S^{1/2}x$. There the map is a circle,
and the true ellipse has half-axes $\sqrt{\lambda_1}$ and $\sqrt{\lambda_2}$ times its radius: the
two arrows. The $\lambda_i$ are the stretches, the eigenvalues of $C_S=H^{-1/2}H_SH^{-1/2}$.

A step multiplies the error along arrow $i$ by $1-\mu/\lambda_i$, so it grows if $\lambda_i<\mu/2$.
The first two tabs give each descent its best fixed step, $\mu=2/(\lambda_1^{-1}+\lambda_2^{-1})$,
which multiplies the distance by $(\kappa-1)/(\kappa+1)$. For plain descent $\kappa$ is the
condition number of $H$, and for IHS that of $C_S$. A real solver cannot see the stretches, so it
takes a cautious step or uses PCG. The first tab draws 60 plain steps and 12 steered ones.

Solving once minimises $\tfrac12\|SAx-Sy\|^2$. That sketches the gradient too, so its miss shrinks
only like $1/\sqrt m$.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, sections 1 and 3.",
)

if __name__ == "__main__":
    show(LESSON)
