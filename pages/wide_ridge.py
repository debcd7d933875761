from dataclasses import replace

from sketchviz.charts.text import number
from sketchviz.lessons.wide_ridge import VIEWS
from sketchviz.lessons.wide_ridge.errors import Result
from sketchviz.lessons.wide_ridge.setting import DATA, KINDS
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Choice, Choices, Ladder, Slider, Toggle, Values
from sketchviz.ui.page import show
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question

LABELS = {kind: shared.SKETCH_LABELS[kind] for kind in KINDS}


def chosen(values: Values) -> set[str]:
    one_sketch = "sketch" in VIEWS[values["view"]].defaults
    return {values["sketch"]} if one_sketch else set(values["sketches"])


def judge(result: Result) -> tuple[bool, str]:
    best = min(paths[0].solution[-1] for paths in result.paths.values())
    return bool(best <= 1e-7), f"The smallest solution error is {number(best)}."


LESSON = Lesson(
    name="wide_ridge",
    title="With far more columns than rows, which should we keep?",
    intro="Each step towards the exact ridge solution $x^*$ is steered by only $m$ of the $d$ "
    "columns. They are drawn uniformly, by **leverage** (how hard a column is to replace), or by "
    "**ridge leverage**, which ignores what the regularisation $\\nu$ suppresses.",
    view_intros={
        "scores": "A column’s **leverage** says how hard it is to replace by others. **Ridge "
        "leverage** ignores the directions that the regularisation $\\nu$ suppresses anyway.",
        "size": "The error left after a fixed number of steps, against the number $m$ of columns "
        "kept. With too few, each step overshoots the exact answer $x^*$.",
        "freedom": "The degrees of freedom $d_\\lambda$ count the directions that outweigh the "
        "regularisation $\\nu$. Here $A$ and $m$ stay as they are, and only $\\nu$ falls.",
        "bounds": "Condition (6) limits the sketch’s distortion in every direction, and (8) only "
        "in those that outweigh $\\nu$. Either one guarantees that the error falls geometrically.",
        "mse": "If $y=Ax_0+\\text{noise}$, even exact ridge regression $x^*$ misses $x_0$, by its "
        "mean squared error (MSE). How much worse is a single sketched step?",
    },
    views=VIEWS,
    controls=[
        Choices("sketches", "Sketches", LABELS),
        Choice("sketch", "Sketch S", LABELS),
        Ladder("m", "Sketch size m", shared.half_doublings(32, 8192), help="At most d/2."),
        replace(
            shared.NU,
            rungs=shared.decades(-3, 0),
            carried=False,
            when=lambda v: v["view"] != "freedom",
            help="The paper’s λ is ν².",
        ),
        Toggle("redrawn", "New sketch each step"),
        Slider("steps", "Steps", 1, 20),
        Choice(
            "scores",
            "Scores",
            {"exact": "Exact", "fast": "Fast approximation"},
            when=lambda v: bool(chosen(v) & {"leverage", "ridge_leverage"}),
        ),
        replace(shared.NONZEROS, high=8, when=lambda v: "sjlt" in chosen(v)),
        replace(shared.DATA_SOURCE, options=DATA, carried=False),
        *(replace(c, carried=False) for c in (shared.DECAY, shared.POWER, shared.RANK)),
        Ladder("n", "Rows n", shared.half_doublings(16, 128), help="At most 128."),
        Ladder("d", "Columns d", shared.doublings(1024, 16384), help="At most 16,384."),
        replace(
            shared.ROW_LEVERAGE,
            label="Leverage of the columns",
            carried=False,
            help="With very uneven leverage, a few columns carry nearly all the information.",
        ),
        replace(
            shared.NOISE,
            carried=False,
            when=lambda v: v["view"] == "mse" or (v["view"] != "scores" and shared.is_generated(v)),
        ),
        shared.SEED,
    ],
    main={
        "iterations": ["sketches", "m", "nu", "redrawn"],
        "scores": ["nu", "rows", "data"],
        "size": ["sketches", "steps", "nu", "redrawn"],
        "freedom": ["sketches", "m", "steps", "redrawn"],
        "bounds": ["sketch", "nu", "rows", "redrawn"],
        "mse": ["sketch", "nu", "noise", "rows"],
    },
    presets=[
        Preset(
            "The paper’s experiment",
            "Its synthetic data, scaled from 500 × 50,000 to 96 × 16,384; they also stand in for "
            "its ARCENE data. All columns matter about equally, so the three samplings do alike.",
            {"data": "signal_noise", "n": 96, "d": 16384, "m": 4096, "steps": 20},
        ),
        Preset(
            "Too few columns",
            "With a small ν, 128 columns cannot cover the directions that count. Once the sketch "
            "sees one at under half its strength, steps of size 1 overshoot and grow.",
            {"m": 128, "nu": 0.003},
        ),
        Preset(
            "Mix, don’t pick",
            "These sketches mix the columns, so they need no scores, even on uneven data.",
            {"sketches": ("srht", "sjlt", "uniform")},
        ),
        Preset(
            "Both bounds",
            "Leverage sampling is made for condition (6). Play m downwards: the error still falls "
            "at sizes where no bound applies.",
            {"view": "bounds", "sketch": "leverage", "n": 24},
        ),
    ],
    questions=[
        Question(
            "A stays the same and ν shrinks. With the same m, ridge-leverage sampling converges…",
            ["faster", "just as fast", "more slowly, or not at all"],
            "more slowly, or not at all",
            "A smaller ν raises $d_\\lambda$, so the same columns must cover more directions.",
            {"view": "freedom"},
        ),
        Question(
            "All columns have about the same leverage. Uniform sampling now…",
            ["still diverges", "does about as well as the others"],
            "does about as well as the others",
            "With nearly equal scores, the three samplings are nearly the same.",
            {"rows": "even"},
        ),
    ],
    challenge=Challenge(
        "With m = 256, bring the solution error below 10⁻⁷ in ten steps.",
        {"m": 256, "sketches": ("leverage",)},
        ["sketches", "redrawn"],
        judge,
        {"sketches": ("ridge_leverage",), "redrawn": True},
    ),
    mathematics=r"""
$A=U\Sigma V^\top$ is $n\times d$ with $d\gg n$, $\lambda=\nu^2$, and
$f(x)=\lVert Ax-y\rVert^2+\lambda\lVert x\rVert^2$. Here $S$ is $m\times d$; the paper writes its
transpose, and $s$ for $m$.

**Algorithm 1** starts at $z=0$, returns $x=A^\top z$, and repeats

$$
z\leftarrow z+(AS^\top SA^\top+\lambda I)^{-1}\big(y-(AA^\top+\lambda I)z\big).
$$

This is the iterative Hessian sketch with step 1 on the dual problem. With a fixed sketch it
diverges once $C_S$ has an eigenvalue below ½.

**Algorithm 2** draws column $i$ with chance $p_i$ and scales it by $1/\sqrt{mp_i}$. With
$w_j=\sigma_j^2/(\sigma_j^2+\lambda)$, leverage has $p_i\propto\sum_jV_{ij}^2$ and ridge leverage
$p_i\propto\sum_jw_jV_{ij}^2$. These scores sum to the rank and to $d_\lambda=\sum_jw_j$. Exact
scores cost as much as solving; fast ones come from a sketch of $A$.

**Conditions**, for some $\varepsilon<1$, with $E=V^\top S^\top SV-I$ and
$W=\operatorname{diag}(w)$:

$$
(6)\quad\lVert E\rVert\le\frac\varepsilon2,\qquad\qquad
(8)\quad\lVert W^{1/2}EW^{1/2}\rVert\le\frac{\varepsilon}{4\sqrt2}.
$$

After $t$ steps, (6) gives $\lVert x-x^*\rVert\le\varepsilon^t\lVert x^*\rVert$ (Theorem 1), and (8)
gives (Theorem 2)

$$
\lVert x-x^*\rVert\le\frac{\varepsilon^t}2\Big(\lVert x^*\rVert+
\frac{\lVert U_{k,\perp}^\top y\rVert}{\sqrt{2\lambda}}\Big),
$$

where $U_{k,\perp}$ holds the directions with $\sigma_j^2<\lambda$. The charts take the smallest
$\varepsilon$ that the run's own sketches allow.

**Theorem 3.** Sampling brings the left side of a condition below $\eta$, except with chance
$\delta$, once $m\ge\frac{8r}{3\eta^2}\ln\frac{4(1+r)}\delta$. For leverage and (6), $r$ is the
rank; for ridge leverage and (8), it is $d_\lambda$.

**Theorem 4.** One step has at most $1+3\varepsilon\gamma^2$ times the MSE of $x^*$. Under (6),
$\gamma=1+\sigma_1^2/\lambda$; under (8), it is the larger of that and
$\sqrt{1+\lambda/\sigma_n^2}$.
For each sketch drawn, the MSE is averaged over the noise exactly. $x_0$ is taken in the row space
of $A$, since no estimate here can see the rest.
""",
    source="Chowdhury, Yang and Drineas, *An Iterative, Sketching-based Framework for Ridge "
    "Regression*, §2, §4 and Appendix H.",
)

if __name__ == "__main__":
    show(LESSON)
