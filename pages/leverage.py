from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.leverage import VIEWS
from sketchviz.lessons.leverage.kept import OVERSAMPLINGS
from sketchviz.lessons.leverage.race import Result
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Ladder, Slider
from sketchviz.ui.page import show
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question


def judge(result: Result) -> tuple[bool, str]:
    sampled = result.curves["sampled"]
    alone, unsampled = sampled.reached(TARGET), result.curves["unsampled"].reached(TARGET)
    if alone is None or unsampled is None:
        return False, "Both methods must reach the target."
    share = (alone + sampled.for_scores) / unsampled
    return share <= 0.75, f"With its scores, sampling touched {share:.0%} as many rows."


LESSON = Lesson(
    name="leverage",
    title="Which rows matter, and what does dropping the rest save?",
    intro="A row’s leverage score, from 0 to 1, says how hard the other rows would find it to "
    "stand in for it. Keep each of the $n$ rows with probability $k'\\cdot\\text{score}\\cdot\\log "
    "n$, reweight, and a few rows act like all of $A$.",
    view_intros={
        "scores": "Scores come from regressions, and quick regressions need scores. So add a ridge "
        "η so large that row lengths give the scores, then shrink it to $\\lambda_{\\min}$, the "
        "least eigenvalue of $A^\\top A$.",
        "race": "Accelerated coordinate descent touches one row a step, from a sample of the rows "
        "or from all of them. Beside it run three classical methods; SVRG is stochastic gradient "
        "descent with its noise reduced.",
        "growth": "With $\\kappa_{\\text{sum}}=\\operatorname{tr}(A^\\top A)/\\lambda_{\\min}$ "
        "held fixed, coordinate descent on all $n$ rows needs about "
        "$\\sqrt{n\\kappa_{\\text{sum}}}$ steps. On a sample, the number of columns $d$ takes the "
        "place of $n$.",
        "logistic": "The same scores serve a logistic loss with $\\tfrac12\\delta t^2$ added for "
        "each prediction $t$. Each step draws $m$ rows and minimises their loss, corrected by the "
        "full gradient.",
    },
    views=VIEWS,
    controls=[
        Ladder(
            "oversampling",
            "Oversampling k′",
            OVERSAMPLINGS,
            help="The paper asks only that k′ be large enough; its proof takes 100 times a "
            "constant.",
        ),
        Slider(
            "tails",
            "Unevenness of rows",
            0.0,
            3.0,
            0.25,
            help="Each Gaussian row is scaled by exp(unevenness × a standard normal number).",
        ),
        Ladder("n", "Rows n", shared.doublings(512, 32768), help="At most 32,768."),
        Ladder("d", "Columns d", shared.doublings(4, 16), help="At most 16."),
        Ladder("condition", "Condition number κ of AᵀA", shared.decades(1, 7, (1,))),
        Ladder("probes", "Regressions a stage", [2, 3, 6, 12, 24]),
        Ladder("delta", "Regularisation δ", shared.decades(-3, 0)),
        Ladder("draws", "Rows drawn m", shared.doublings(8, 4096)),
        shared.SEED,
    ],
    main={
        "kept": ["oversampling", "tails", "seed"],
        "scores": ["probes", "oversampling", "tails", "condition"],
        "race": ["n", "d", "condition", "oversampling", "tails"],
        "growth": ["d", "condition", "oversampling", "tails"],
        "logistic": ["draws", "delta", "tails"],
    },
    presets=[
        Preset(
            "The paper’s claim",
            "The paper has no experiments, so this tests its Theorem 5 on Gaussian rows, the case "
            "it names as favourable, with d = 4. On the left, one line climbs and the other hardly "
            "does. On the right, the search for scores uses up the saving at this κ.",
            {"view": "growth", "tails": 0.0, "d": 4},
        ),
        Preset(
            "Scores cost too much",
            "On a well-conditioned problem the search for scores is most of the bill, and plain "
            "SVRG finishes several times sooner.",
            {"view": "race", "condition": 10.0},
        ),
        Preset(
            "Too few draws",
            "Eight draws cannot describe eight columns. The steps raise the risk, and are undone.",
            {"view": "logistic", "draws": 8},
        ),
    ],
    questions=[
        Question(
            "All rows come from one Gaussian, so none stands out much. Against uniform sampling, "
            "sampling by leverage is now…",
            ["better by even more", "better, but by less", "worse"],
            "better, but by less",
            "The scores now differ less, so a uniform sample has fewer vital rows to miss.",
            {"view": "kept", "tails": 0.0},
        ),
        Question(
            "The rows become very uneven. The unsampled method then touches…",
            ["more rows", "as many rows", "fewer rows"],
            "fewer rows",
            "It already picks long rows more often. Its cost follows the sum of the row lengths, "
            "which is largest when they are equal.",
            {"view": "race", "tails": 3.0},
        ),
    ],
    challenge=Challenge(
        "Find a problem on which sampling, scores included, touches at most 75% as many rows as "
        "the unsampled method.",
        {"view": "race", "n": 2048, "condition": 1e4},
        ["n", "d", "condition", "tails"],
        judge,
        {"n": 16384, "d": 4, "condition": 1e7, "tails": 0.0},
    ),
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

steps, each of cost $O(d)$. With all rows, $T\le n+\sqrt{n\kappa_{\text{sum}}}$. With a sample, $n$
falls to about $k'd\log n$. Here a proximal step ends once its duality gap is 5% of its size.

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
A count ends with the first outer step past the target, which can overshoot it by a long way.
Scores depend on $A$ alone: "solve alone" is the price of each further right-hand side. Like the
paper, this page takes $\lambda_{\min}$ as known, and so does its accelerated gradient method.
Gradient descent uses an exact line search, and SVRG picks rows uniformly.
`sketchviz.solve(method="leverage_acd")` estimates $\lambda_{\min}$ from the same fits instead.
""",
    source="Agarwal, Kakade, Kidambi, Lee, Netrapalli and Sidford, *Leverage Score Sampling for "
    "Faster Accelerated Regression and ERM*, §3 to §5.",
)

if __name__ == "__main__":
    show(LESSON)
