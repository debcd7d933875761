from dataclasses import replace

from sketchviz.charts.text import number
from sketchviz.lessons.refreshed import VIEWS
from sketchviz.lessons.refreshed.race import Result
from sketchviz.lessons.refreshed.trials import KINDS
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Choice, Ladder, Slider
from sketchviz.ui.page import show
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question

SIZES = ["sketch", "m", "d", "trials"]
MOMENTUM_INTRO = (
    "Momentum adds β times the last move to each IHS step of size μ. The rate is the share of the "
    "error that a step keeps in the long run, so lower is faster."
)


def judge(result: Result) -> tuple[bool, str]:
    error, m = result.runs["refreshed_ihs"].mean[-1], result.settings.m
    feedback = f"With m = {m}, refreshed IHS has a mean error of {number(error)}."
    return bool(error <= 4e-9 and m <= 192), feedback


LESSON = Lesson(
    name="refreshed",
    title="Does a new sketch at every step help?",
    intro="Preconditioned CG (PCG) keeps one sketch. The iterative Hessian sketch (IHS) and the "
    "flexible CG methods IPCG, FCG and GCC here draw a new one each step. The dashed line is IHS’s "
    "exact mean error δ.",
    view_intros={
        "step": "With a new sketch each step, two numbers fix the mean error δ of IHS: the means "
        "θ₁ of 1/λ and θ₂ of 1/λ², over the eigenvalues λ of the sketched Hessian relative to the "
        "true one.",
        "fixed_step": "With one sketch throughout, the mean error δ of IHS is $\\Gamma_t$, the "
        "mean of $(1-\\mu/\\lambda)^{2t}$ over the eigenvalues λ of the sketched Hessian relative "
        "to the true one.",
        "momentum": MOMENTUM_INTRO,
        "fixed_momentum": MOMENTUM_INTRO,
    },
    views=VIEWS,
    controls=[
        Choice("sketch", "Sketch S", {kind: shared.SKETCH_LABELS[kind] for kind in KINDS}),
        Ladder(
            "m",
            "Sketch size m",
            shared.half_doublings(16, 512),
            help="At least d + 4. n is raised to 2m if need be.",
        ),
        Slider("momentum", "Momentum β of Polyak-IHS", 0.0, 0.9, 0.05),
        Slider(
            "directions",
            "Directions k that FCG keeps",
            1,
            10,
            help="With k = 1, FCG is inexact PCG (IPCG). GCC keeps every direction.",
        ),
        Ladder("trials", "Trials", [2, 5, 10, 20], help="Fewer are run if they would be slow."),
        Ladder("iterations", "Iterations", [5, 10, 15, 20]),
        Ladder("n", "Rows n", shared.doublings(128, 2048), help="At most 2,048."),
        Ladder("d", "Columns d", shared.half_doublings(8, 128), help="At most 128."),
        replace(shared.POWER, carried=False, when=None),
        replace(shared.ROW_LEVERAGE, carried=False),
        shared.SEED,
    ],
    main={
        "race": ["sketch", "m", "momentum", "directions"],
        "step": SIZES,
        "fixed_step": SIZES,
        "momentum": SIZES,
        "fixed_momentum": SIZES,
    },
    presets=[
        Preset(
            "The paper’s race",
            "Figure 3 of the paper, on a generated 2,048 × 128 problem that runs in a second or "
            "two. GCC beats IPCG, which beats IHS; momentum harms; PCG with one sketch beats all.",
            {"sketch": "srht", "n": 2048, "d": 128, "m": 384, "iterations": 20, "momentum": 0.5},
        ),
        Preset(
            "Too much momentum",
            "At β = 0.9 the noise of each new sketch is carried into later steps faster than it "
            "dies away. The mean error of Polyak-IHS swings, and slowly grows.",
            {"momentum": 0.9, "iterations": 20, "trials": 5},
        ),
        Preset(
            "Barely enough rows",
            "At m = d + 4, θ₂ is huge. The best step is tiny, and IHS hardly moves.",
            {"m": 36},
        ),
        Preset(
            "Orthogonal rows",
            "With m = n/2, Haar’s rate is 0.08, against 0.13 for a Gaussian sketch of that size.",
            {"view": "step", "sketch": "haar", "d": 16, "trials": 5},
        ),
    ],
    questions=[
        Question(
            "Momentum speeds up IHS with one sketch. With a new sketch each step, the best "
            "momentum is…",
            ["larger", "the same", "zero"],
            "zero",
            "The last move holds the noise of the last sketch, and momentum repeats that noise.",
            {"view": "momentum"},
        ),
        Question(
            "You make the condition number of A a thousand times larger. Refreshed IHS…",
            ["slows down", "keeps the same rate", "diverges"],
            "keeps the same rate",
            "θ₁ and θ₂ depend on n, d and m alone, so the mean error is the same for every A and "
            "y.",
            {"view": "step", "power": 3.0},
        ),
    ],
    challenge=Challenge(
        "Bring the mean error of refreshed IHS under 4×10⁻⁹ in 10 steps, with m at most 192.",
        {},
        ["sketch", "m"],
        judge,
        {"sketch": "srht", "m": 192},
    ),
    mathematics=r"""
The problem is least squares, with $A=U\Sigma V^\top$, $H=A^\top A$ and error
$\delta=\tfrac12\|x-x^*\|_H^2$. A sketch gives $H_S=(SA)^\top SA$ and $C_S=(SU)^\top SU$, with
eigenvalues $\lambda$. Polyak-IHS takes the step below, and IHS is the case $\beta=0$.

$$
x_{t+1}=x_t-\mu H_{S_t}^{-1}\nabla f(x_t)+\beta\,(x_t-x_{t-1})
$$

**Refreshed sketches.** If $\mathbb E\,C_S^{-1}=\theta_1I$ and $\mathbb E\,C_S^{-2}=\theta_2I$,
then for IHS (Theorem 4.1)

$$
\mathbb E\,\delta_t=(1-2\mu\theta_1+\mu^2\theta_2)^t\,\delta_0,
$$

which is least at $\mu=\theta_1/\theta_2$, with rate $1-\theta_1^2/\theta_2\approx d/m$. For
a Gaussian sketch, with $c=m-d\ge4$,

$$
\theta_1=\frac{m}{c-1},\qquad\theta_2=\frac{m^2(m-1)}{c(c-1)(c-3)},
$$

and for a Haar sketch, with $r=n-m$,

$$
\theta_1=\frac mn\Big(1+\frac r{c-1}\Big),\qquad
\theta_2=\frac{m^2}{n^2}\Big(1+\frac{2r}{c-1}+r\,\frac{(r+1)(m-1)+(c-2)d+2}{c(c-1)(c-3)}\Big).
$$

Haar’s are exact, where the paper has their limit for large sizes.

FCG makes $H_{S_t}^{-1}\nabla f$ conjugate to its last $k$ directions and searches along the result.
IPCG has $k=1$ and GCC keeps them all. Their mean error is at most that of IHS (Corollary 4.2).

With momentum the mean error follows a linear recurrence in three numbers. The map shows its
spectral radius, which is least at $\beta=0$ (Theorems 4.3 and 4.4). Measured rates are slopes of
the mean error over 16 steps, the first quarter left out.

**One sketch.** For IHS, $\mathbb E\,\delta_t=\Gamma_t\,\delta_0$ with $\Gamma_t$ the mean of
$(1-\mu/\lambda)^{2t}$ (Theorem 3.3). As $d\to\infty$ with $\rho=d/m$ and a Gaussian sketch, the
best step in the long run is $\mu^*=(1-\rho)^2/(1+\rho)$, with rate $4\rho/(1+\rho)^2$ (Theorem
3.4). For Haar and the SRHT the page uses their own limit law in the same way. The map is computed
from the extreme eigenvalues of the one sketch that its runs use, over up to 80 steps.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, §3 to §5.",
)

if __name__ == "__main__":
    show(LESSON)
