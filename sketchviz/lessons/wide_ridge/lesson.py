"""What the views share: controls, algorithms and mathematics."""

from dataclasses import replace

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Choices, Ladder, Slider, Toggle, Values
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.lessons.wide_ridge import (
    VIEWS,
    bounds,
    cost,
    draws,
    freedom,
    iterations,
    mse,
    scores,
    size,
)
from sketchviz.lessons.wide_ridge.algorithm import start
from sketchviz.lessons.wide_ridge.setting import DATA, KINDS, MOST_ROWS, PLAIN, RIDGE
from sketchviz.sketches.sampling import sampler
from sketchviz.sketches.scores import leverage_scores
from sketchviz.solvers.methods.ihs import heavy_ball

LABELS = {kind: shared.SKETCH_LABELS[kind] for kind in KINDS}


def chosen(values: Values) -> set[str]:
    one_sketch = "sketch" in VIEWS[values["view"]].defaults
    return {values["sketch"]} if one_sketch else set(values["sketches"])


LESSON = Lesson(
    name="wide_ridge",
    title="With far more columns than rows, which ones matter?",
    views=VIEWS,
    tabs={
        "draws": draws.TAB,
        "iterations": iterations.TAB,
        "size": size.TAB,
        "freedom": freedom.TAB,
        "scores": scores.TAB,
        "cost": cost.TAB,
        "bounds": bounds.TAB,
        "mse": mse.TAB,
    },
    controls=[
        Choices("sketches", "Sketches", LABELS),
        Choice("sketch", "Sketch", LABELS),
        Ladder(
            "m", "Sketch size m", shared.half_doublings(32, 8192), help="At most half the columns."
        ),
        replace(
            shared.NU,
            label="Penalty ν",
            rungs=shared.decades(-3, 0),
            help="The paper’s λ is ν².",
        ),
        Toggle("redrawn", "New sketch each step"),
        Slider("steps", "Steps", 1, 20),
        Toggle("objective", "Also show the error in the objective"),
        Choice(
            "scores",
            "Scores",
            {"exact": "Exact", "fast": "Fast estimates"},
            when=lambda v: bool(chosen(v) & {PLAIN, RIDGE}),
        ),
        replace(shared.NONZEROS, high=8, when=lambda v: "sjlt" in chosen(v)),
        replace(shared.DATA_SOURCE, options=DATA),
        *shared.SPECTRUM[1:],
        Ladder(
            "n",
            "Rows n",
            shared.half_doublings(16, MOST_ROWS),
            when=lambda v: v["data"] != "typed",
            help="At most 128.",
        ),
        Ladder("d", "Columns d", shared.doublings(1024, 16384), help="At most 16,384."),
        replace(
            shared.ROW_LEVERAGE,
            label="Leverage of the columns",
            help="With very uneven leverage, a few columns carry nearly all the information.",
        ),
        replace(
            shared.NOISE,
            when=lambda v: v["view"] == "mse" or (v["view"] != "scores" and shared.is_generated(v)),
        ),
        shared.SEED,
    ],
    builds_on=["effective_dimension", "leverage"],
    algorithms=[
        Algorithm(
            "Precondition with sampled columns",
            [
                "Find each column’s ridge leverage score.",
                "Draw m columns with chances that follow the scores, and scale them up to match.",
                "Find the dual problem’s residual, using all the columns.",
                "Solve the small ridge problem of the drawn columns for that residual.",
                "Add the correction whole, and repeat from step 3.",
            ],
            [leverage_scores, sampler, start, heavy_ball],
        )
    ],
    mathematics=r"""
$A=U\Sigma V^\top$ is $n\times d$ with $d\gg n$, and
$f(x)=\lVert Ax-y\rVert^2+\nu^2\lVert x\rVert^2$. Here $S$ is $d\times m$. The paper writes λ
for ν², and $s$ for $m$.

**Algorithm 1** starts at $z=0$, returns $x=A^\top z$, and repeats

$$
z\leftarrow z+(ASS^\top A^\top+\nu^2 I)^{-1}\big(y-(AA^\top+\nu^2 I)z\big).
$$

This is the iterative Hessian sketch with step 1 on the dual problem. With a fixed sketch it
diverges once $C_S$ has an eigenvalue below ½.

**Algorithm 2** draws column $i$ with chance $p_i$ and scales it by $1/\sqrt{mp_i}$. With
$w_j=\sigma_j^2/(\sigma_j^2+\nu^2)$, leverage has $p_i\propto\sum_jV_{ij}^2$ and ridge leverage
$p_i\propto\sum_jw_jV_{ij}^2$. These scores sum to the rank and to $d_\nu=\sum_jw_j$. Fast
scores come from a sketch of $A$.

**Cost**, equation (10). With $t$ steps it is $O(t\cdot nd)+O(mn^2)$ plus that of making $AS$,
where Direct takes $O(dn^2)$. The chart counts $4nd$ operations a step and $mn^2$ for the factor,
and charges a sampling for its scores.

**Conditions** (6) and (8) are the strict and the lenient test. For some $\varepsilon<1$,
with $E=V^\top SS^\top V-I$ and
$W=\operatorname{diag}(w)$:

$$
(6)\quad\lVert E\rVert\le\frac\varepsilon2,\qquad\qquad
(8)\quad\lVert W^{1/2}EW^{1/2}\rVert\le\frac{\varepsilon}{4\sqrt2}.
$$

After $t$ steps, (6) gives $\lVert x-x^*\rVert\le\varepsilon^t\lVert x^*\rVert$ (Theorem 1), and (8)
gives (Theorem 2)

$$
\lVert x-x^*\rVert\le\frac{\varepsilon^t}2\Big(\lVert x^*\rVert+
\frac{\lVert U_{k,\perp}^\top y\rVert}{\sqrt2\,\nu}\Big),
$$

where $U_{k,\perp}$ holds the $u_j$ with $\sigma_j<\nu$. The charts take the smallest
$\varepsilon$ that the run's own sketches allow.

**Theorem 3.** Sampling brings the left side of a condition below $\eta$, except with chance
$\delta$, once $m\ge\frac{8r}{3\eta^2}\ln\frac{4(1+r)}\delta$. For leverage and (6), $r$ is the
rank; for ridge leverage and (8), it is $d_\nu$.

**Theorem 4.** One step has at most $1+3\varepsilon\gamma^2$ times the mean squared error (MSE) of
$x^*$. Under (6),
$\gamma=1+\sigma_1^2/\nu^2$; under (8), it is the larger of that and
$\sqrt{1+\nu^2/\sigma_n^2}$.
For each sketch drawn, the MSE is averaged over the noise exactly. $x_0$ is taken in the row space
of $A$, since no estimate here can see the rest.
""",
    source="Chowdhury, Yang and Drineas, *An Iterative, Sketching-based Framework for Ridge "
    "Regression*, §2, §4 and Appendix H.",
)
