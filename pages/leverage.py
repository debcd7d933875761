import numpy as np

from sketchviz.charts.text import number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder, Slider, Toggle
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
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.leverage import VIEWS, growth, kept, logistic
from sketchviz.solvers.leverage.outer import outer_steps
from sketchviz.solvers.leverage.rows import keep_probabilities, sample
from sketchviz.solvers.leverage.scores import estimate_scores, shrinking_stages
from sketchviz.ui.page import show


def error(run: Run, kind: str, **changes: float) -> float:
    result = run(**changes)
    return result.typical(kind, result.settings.oversampling)


def gain(run: Run, **changes: float) -> float:
    return error(run, "uniform", **changes) / error(run, "leverage", **changes)


def change(ratio: float, less: str, same: str, more: str) -> str:
    return less if ratio < 0.8 else more if ratio > 1.25 else same


def judge(result: kept.Result, frame: int) -> tuple[bool, str]:
    rows, off = result.expected[frame], result.typical("leverage", result.oversamplings[frame])
    return rows <= 40 and off < 0.2, f"About {number(rows)} rows are typically {off:.0%} off."


def cost(run: Run, key: str, target: float = TARGET, **changes: float) -> float:
    return run(**changes).curves[key].cost(target) or np.inf


def far_behind(run: Run, *plain: str, target: float = TARGET) -> bool:
    return all(2 * cost(run, key, target) < cost(run, "sampled", target) for key in plain)


def slope(run: Run, key: str) -> float:
    """Of the inner solver's work against n, on logarithmic axes."""
    return np.polyfit(np.log(growth.SIZES), np.log(run().inner(key)), 1)[0]


KEPT = Tab(
    "Rare rows",
    "Each dot is one row of the data. Common rows can stand in for one another, but rare rows that "
    "point another way are irreplaceable: **leverage** is the score that says so. A blind pick "
    "tends to miss them, so keep each row with a chance that follows its score.",
    ["rare", "tails"],
    presets=[
        Preset(
            "Too few rows",
            "With only three or four rows, even a sample by leverage is over 50% off.",
            {"oversampling": 0.25},
            lambda run: 3 <= run().expected[0] <= 4 and error(run, "leverage") > 0.5,
        ),
        Preset(
            "Some rows are huge",
            "No rows are rare, but a few are far longer than the rest. Leverage finds those too, "
            "and has under half the error.",
            {"rare": 0, "tails": 1.5},
            lambda run: gain(run) > 2,
        ),
    ],
    questions=[
        Question(
            "Make 200 rows rare in place of 5. The leverage of each of them…",
            ["falls", "stays the same", "rises"],
            "falls",
            "They now stand in for one another, so they share the one direction’s score.",
            {"rare": 200},
            lambda run: change(
                run().scores[:200].mean() / run(rare=5).scores[:5].mean(),
                *("falls", "stays the same", "rises"),
            ),
        ),
        Question(
            "No row is rare, and none stands out. The lead of leverage over blind picking…",
            ["shrinks", "stays the same", "grows"],
            "shrinks",
            "The scores now differ little, so a blind pick has no vital row to miss.",
            {"rare": 0},
            lambda run: change(gain(run) / gain(run, rare=5), "shrinks", "stays the same", "grows"),
        ),
    ],
    challenge=Challenge(
        "Keep at most 40 rows on average, and be typically under 20% off.",
        {"oversampling": 0.5},
        ["oversampling"],
        judge,
        {"oversampling": 4.0},
        [{"oversampling": 8.0}],
    ),
    claims=[
        Claim("A blind pick tends to miss them", lambda run: error(run, "uniform") > 0.9),
        Claim("the scores sum to $d$", lambda run: np.isclose(run().scores.sum(), 2)),
        Claim(
            "leverage keeps all five and is typically under 20% off, and blind picking over 90%",
            lambda run: (
                run().kept["leverage"][run().oversamplings.index(4.0), :5].all()
                and error(run, "leverage") < 0.2 < 0.9 < error(run, "uniform")
            ),
        ),
        Claim(
            "A single rare row scores over 0.9, and each of ten about 0.1",
            lambda run: (
                run(rare=1).scores[0] > 0.9 and 0.08 < run(rare=10).scores[:10].mean() < 0.12
            ),
        ),
    ],
)
SCORES = Tab(
    "Finding scores",
    "Exact scores cost as much as solving, so we estimate them from a few trial fits. A quick fit "
    "needs a sample, and a sample needs scores. So start with a penalty η so large that row "
    "lengths will do, then shrink it in stages: each stage’s scores pick the next stage’s sample.",
    ["probes", "tails", "condition"],
    title="How do we find the scores without solving first?",
    presets=[
        Preset(
            "Too few fits",
            "With two fits a stage, over a fifth of all the stages’ estimates are out by more than "
            "a factor 3.",
            {"probes": 2},
            lambda run: np.mean([stage.share_close for stage in run().stages]) < 0.8,
        )
    ],
    claims=[
        Claim(
            "With so few fits, some estimates fall below the true score",
            lambda run: any((2 * s.estimates < s.exact).any() for s in run().stages),
        )
    ],
)
RACE = Tab(
    "Does it pay?",
    "Not at this size: with so few columns, Direct and CG finish before it. The method is "
    "meant for far more columns. It takes cheap steps that each touch one row, from a sample or "
    "from all rows; a sample can save steps, but its scores must be found first.",
    ["n", "d", "condition", "tails"],
    title="Does keeping rows by leverage make a faster solver?",
    presets=[
        Preset(
            "Scores cost too much",
            "With 512 rows and 16 columns there is little to drop. Once its scores are paid for, "
            "sampling loses even to the same steps on all rows.",
            {"n": 512, "d": 16, "condition": 1e3},
            lambda run: cost(run, "sampled") > 1.25 * cost(run, "unsampled"),
        ),
    ],
    questions=[
        Question(
            "Take 2,048 rows, and make their lengths very uneven. The steps on all rows touch…",
            ["fewer rows", "as many rows", "more rows"],
            "fewer rows",
            "They already pick long rows more often. Their cost follows the sum of the row "
            "lengths, which is largest when the lengths are equal.",
            {"tails": 3.0, "n": 2048},
            lambda run: change(
                cost(run, "unsampled") / cost(run, "unsampled", tails=0.0),
                *("fewer rows", "as many rows", "more rows"),
            ),
        ),
    ],
    claims=[
        Claim("Direct and CG finish before it", lambda run: far_behind(run, "direct", "cg")),
        Claim(
            "a sample can save steps",
            lambda run: 2 * run().curves["sampled"].reached(TARGET) < cost(run, "unsampled"),
        ),
        Claim(
            "Direct and CG each touch under a tenth as many rows",
            lambda run: 10 * max(cost(run, "direct"), cost(run, "cg")) < cost(run, "sampled"),
        ),
    ],
)
GROWTH = Tab(
    "More and more rows",
    "Sampling cannot beat Direct at this size, but the paper’s claim is about growth. More rows "
    "bring no new directions, so a sample by leverage hardly grows, and nor does the work on it. "
    "Finding the scores still has to read every row.",
    ["d", "condition", "tails", "oversampling"],
    title="What happens to the work as the rows multiply?",
    claims=[
        Claim(
            "a sample by leverage hardly grows, and nor does the work on it",
            lambda run: abs(slope(run, "sampled")) < 0.3 and slope(run, "unsampled") > 0.5,
        ),
        Claim(
            "Sampling cannot beat Direct at this size",
            lambda run: all(
                c["direct"].cost(growth.TARGET) < c["sampled"].for_scores for c in run().curves
            ),
        ),
        Claim(
            "The dashed bounds are these limits",
            lambda run: all(np.all(np.less(run().inner(k), b)) for k, b in run().bounds.items()),
        ),
    ],
    from_paper=True,
)
LOGISTIC = Tab(
    "Yes-or-no labels",
    "The same scores serve when the task is to predict yes or no, though at this size Newton’s "
    "method is far cheaper. Each step draws a few rows by leverage and fits those, corrected by "
    "the gradient from all rows.",
    ["draws", "delta", "tails"],
    title="Do the scores help beyond least squares?",
    presets=[
        Preset(
            "Too few draws",
            "Eight draws cannot describe eight columns, and the target is missed.",
            {"draws": 8},
            lambda run: cost(run, "sampled", logistic.TARGET) == np.inf,
        )
    ],
    claims=[
        Claim(
            "at this size Newton’s method is far cheaper",
            lambda run: far_behind(run, "newton", target=logistic.TARGET),
        ),
        Claim("The same scores serve", lambda run: cost(run, "sampled", logistic.TARGET) < np.inf),
    ],
    from_paper=True,
)

LESSON = Lesson(
    name="leverage",
    title="Which rows can we not do without?",
    views=VIEWS,
    tabs={"kept": KEPT, "scores": SCORES, "race": RACE, "growth": GROWTH, "logistic": LOGISTIC},
    controls=[
        Ladder("rare", "How many rows are rare", [0, 1, 2, 5, 10, 20, 50, 100, 200]),
        Ladder(
            "oversampling",
            "Sample size k′",
            kept.OVERSAMPLINGS,
            help="A row is kept with chance k′ × its score × log n.",
        ),
        Slider(
            "tails",
            "Make some rows much longer",
            0.0,
            3.0,
            0.25,
            help="Each row is scaled by exp(unevenness × a standard normal number).",
        ),
        Ladder("n", "Rows n", shared.doublings(512, 32768), help="At most 32,768."),
        Ladder("d", "Columns d", shared.doublings(4, 16), help="At most 16."),
        Ladder("condition", "Narrowness of the valley κ", shared.decades(1, 7, (1,))),
        Ladder("probes", "Trial fits a stage", [2, 3, 6, 12, 24]),
        Ladder("delta", "Penalty on large predictions", shared.decades(-3, 0)),
        Ladder("draws", "Rows drawn a step", shared.doublings(8, 4096)),
        Toggle("classical", "Also race three descent methods"),
        shared.SEED,
    ],
    takeaway="A row matters if no other row can stand in for it. Leverage measures that, so a "
    "small sample kept by leverage can act like all the data. The catch is finding the scores.",
    builds_on=["sketches", "preconditioning"],
    algorithms=[
        Algorithm(
            "Find the scores",
            [
                "Add a large penalty η, and take each row’s squared length over η as its score.",
                "Keep rows by their scores, and use them to fit a few random targets.",
                "Take twice the mean square of a row’s fitted values as its new score.",
                "Divide η by four and repeat from step 2, until η is below every curvature.",
            ],
            [shrinking_stages, estimate_scores],
        ),
        Algorithm(
            "Solve with them",
            [
                "Keep each row with a chance that follows its score, and scale it up to match.",
                "Take the gradient from all rows.",
                "Turn it into a direction by one-row steps on the kept rows alone.",
                "Go to the lowest point in that direction, and repeat from step 2.",
            ],
            [keep_probabilities, sample, outer_steps],
        ),
    ],
    mathematics=r"""
Row $a_i$ has the leverage score $\sigma_i=a_i^\top(A^\top A)^{-1}a_i$, and the scores sum to $d$.

**Sampling (Algorithm 1).** Given estimates $u_i$, keep row $i$ with probability
$p_i=\min(1,k'u_i\log n)$ and divide it by $\sqrt{p_i}$. The kept rows form $B$. An outer step takes
the gradient $g$ from all of $A$, and moves along a rough minimiser of $\tfrac12\|Bz\|^2+g^\top z$.
The paper takes the whole step; here a line search sets its length.

**The inner solver.** A proximal step adds $\tfrac12\lambda_{\min}\|z-z_k\|^2$. Its dual has one
variable for each row $b_i$ of $B$, and accelerated coordinate descent cuts the dual's error by a
constant factor in

$$
T=\sum_i\sqrt{1+\|b_i\|^2/\lambda_{\min}}
$$

steps, each of cost $O(d)$: one round. Here a proximal step ends once its duality gap is 5% of its
size. With all rows (Theorem 4), and on average with a sample that has $u_i=2\sigma_i$ (Theorem 5),

$$
T\le n+\frac{\sum_i\|a_i\|}{\sqrt{\lambda_{\min}}},\qquad
T\le cd+\frac{\sum_i\|a_i\|\sqrt{c\,\sigma_i}}{\sqrt{\lambda_{\min}}},\qquad c=2k'\log n.
$$

With $\kappa_{\text{sum}}=\operatorname{tr}(A^\top A)/\lambda_{\min}$, the two fractions are at most
$\sqrt{n\kappa_{\text{sum}}}$ and $\sqrt{cd\kappa_{\text{sum}}}$. The dashed bounds are these limits
on $T$ times the rounds that the run took, doubled since a round also checks its gap. Nothing is
fitted.

**Finding scores (Algorithms 2 and 3).** If $x$ is the least-squares fit to a Gaussian vector, then
$(a_i^\top x)^2$ has mean $\sigma_i$. A few such fits, of one outer step each, give the scores of
$A$ stacked on $\sqrt\eta\,I$. Doubled, these choose the sample for the next, smaller $\eta$.
The paper shrinks $\eta$ by ¾ from $\lambda_{\max}$ to
$\lambda_{\min}/10$; this page shrinks it by ¼
from the mean eigenvalue to $\lambda_{\min}$.
With so few fits, some estimates fall below the true score.

**Logistic loss (Algorithm 4).** The risk is $F(x)=\sum_i f_i(x)$ with
$f_i=\log(1+e^{-y_it})+\tfrac12\delta t^2$ at $t=a_i^\top x$, and $M^2=1+1/(4\delta)$. A step from
$x_0$ draws $m$ rows, with $p_i\propto\min(1,u_i)$, and roughly minimises

$$
\frac1m\sum_{i\text{ drawn}}\frac{f_i(x)-\nabla f_i(x_0)^\top x}{p_i}+\nabla F(x_0)^\top x.
$$

**What is counted.** One touch is one row used with one vector, so a gradient costs $n$ touches.
Direct and Newton's method pay for forming and factoring their matrix at $4d$ operations a touch.
A count ends with the first outer step past the target, which can overshoot it by a long way.
Scores depend on $A$ alone: each further right-hand side gets them free. Like the
paper, this page takes $\lambda_{\min}$ as known, and so does its accelerated gradient method.
Gradient descent uses an exact line search, and SVRG picks rows uniformly.
`sketchviz.solve(method="leverage_acd")` estimates $\lambda_{\min}$ from the same fits instead.
""",
    source="Agarwal, Kakade, Kidambi, Lee, Netrapalli and Sidford, *Leverage Score Sampling for "
    "Faster Accelerated Regression and ERM*, §3 to §5.",
)

if __name__ == "__main__":
    show(LESSON)
