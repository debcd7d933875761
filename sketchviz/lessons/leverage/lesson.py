"""What the views share: controls, algorithms and mathematics."""

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder, Slider
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.lessons.leverage import VIEWS, growth, kept, logistic, race, scores
from sketchviz.solvers.leverage.outer import outer_steps
from sketchviz.solvers.leverage.rows import keep_probabilities, sample
from sketchviz.solvers.leverage.scores import estimate_scores, shrinking_stages

LESSON = Lesson(
    name="leverage",
    title="Which rows can we not do without?",
    views=VIEWS,
    tabs={
        "kept": kept.TAB,
        "scores": scores.TAB,
        "race": race.TAB,
        "growth": growth.TAB,
        "logistic": logistic.TAB,
    },
    controls=[
        kept.RARE_CONTROL,
        Ladder(
            "oversampling",
            "Oversampling k′",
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
        Ladder("condition", "Condition number κ", shared.decades(1, 7, (1,))),
        Ladder("probes", "Trial fits a stage", [2, 3, 6, 12, 24]),
        logistic.DELTA_CONTROL,
        logistic.DRAWS_CONTROL,
        race.CLASSICAL_CONTROL,
        shared.SEED,
    ],
    builds_on=["sketches", "preconditioning"],
    algorithms=[
        Algorithm(
            "Find the scores",
            [
                "Add a large penalty η, and take each row’s squared length over η as its score.",
                "Keep rows by their scores, and use them to fit a few random targets.",
                "Take twice the mean square of a row’s fitted values as its new score.",
                "Divide η by four and repeat from step 2, down to H’s least eigenvalue.",
            ],
            [shrinking_stages, estimate_scores],
        ),
        Algorithm(
            "Solve with them",
            [
                "Keep each row with a chance that follows its score, and scale it up to match.",
                "Take the gradient from all rows.",
                "Find a search direction by one-row steps on the kept rows alone.",
                "Go to the lowest point in that direction, and repeat from step 2.",
            ],
            [keep_probabilities, sample, outer_steps],
        ),
    ],
    mathematics=r"""
Row $a_i$ has the leverage score $\tau_i=a_i^\top(A^\top A)^{-1}a_i$, and the scores sum to $d$.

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
size. With all rows (Theorem 4), and on average with a sample that has $u_i=2\tau_i$ (Theorem 5),

$$
T\le n+\frac{\sum_i\|a_i\|}{\sqrt{\lambda_{\min}}},\qquad
T\le cd+\frac{\sum_i\|a_i\|\sqrt{c\,\tau_i}}{\sqrt{\lambda_{\min}}},\qquad c=2k'\log n.
$$

With $\kappa_{\text{sum}}=\operatorname{tr}(A^\top A)/\lambda_{\min}$, the two fractions are at most
$\sqrt{n\kappa_{\text{sum}}}$ and $\sqrt{cd\kappa_{\text{sum}}}$. The dashed bounds are these limits
on $T$ times the rounds that the run took, doubled since a round also checks its gap. Nothing is
fitted.

**Finding scores (Algorithms 2 and 3).** If $x$ is the least-squares fit to a Gaussian vector, then
$(a_i^\top x)^2$ has mean $\tau_i$. A few such fits, of one outer step each, give the scores of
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
