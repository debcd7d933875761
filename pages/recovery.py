from dataclasses import replace

import numpy as np

from sketchviz.charts.text import number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Ladder, Slider, Toggle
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
from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.common.subspace_controls import SIZE, SPECTRUM_KEYS, matrix_controls, penalty
from sketchviz.lessons.recovery import VIEWS
from sketchviz.lessons.recovery.picture import SIZES, Searches
from sketchviz.lessons.recovery.speed import OPTIMISERS, SUBSPACE
from sketchviz.subspace import draw_subspace, lift, recover, refinement_steps, restrict
from sketchviz.subspace.bases import span
from sketchviz.ui.page import show


def off(run: Run, kind: str, m: int) -> float:
    return getattr(run(), kind).errors[SIZES.index(m)]


def last(run: Run, key: str, **changes: object) -> float:
    return run(**changes).typical(key)[-1]


def judge(found: Searches, frame: int) -> tuple[bool, str]:
    errors = found.adaptive.errors
    words = f"At m = {SIZES[frame]} the adaptive picture is {number(100 * errors[frame])}% off."
    if errors[frame] > 0.3:
        return False, words
    fewest = bool((errors[:frame] > 0.3).all())
    return fewest, words if fewest else f"{words} Fewer directions would do."


PICTURE = Tab(
    "The photograph",
    "To save work, we now shrink the unknowns: we seek the photograph only among mixes of m random "
    "patterns, or directions. Blur lets only smooth patterns through, so the answer is made of "
    "those. **Oblivious** directions are plain noise and miss them, while **adaptive** ones are "
    "random mixes of A’s blurry rows, and come out smooth.",
    ["nu", "step"],
    presets=[
        Preset(
            "A step too far",
            "A gradient step of length 1/ν² follows the best mix. The penalty is so small that the "
            "step magnifies what was missed, and up to m = 512 ruins even the adaptive picture.",
            {"step": True},
            lambda run: run().adaptive.errors[:-1].min() > 1,
        ),
        Preset(
            "A step that helps",
            "With a larger penalty, fewer patterns count. At m = 512 the step then cuts the "
            "adaptive error to under a third.",
            {"step": True, "nu": 0.1},
            lambda run: 3 * off(run, "adaptive", 512) < run(step=False).adaptive.errors[-2],
        ),
    ],
    questions=[
        Question(
            "Which comes closer to the exact answer?",
            ["768 oblivious directions", "64 adaptive directions"],
            "64 adaptive directions",
            "Each oblivious direction is mostly fine static, which blurred data cannot see. So "
            "nothing removes it from the mix.",
            {},
            lambda run: (
                "64 adaptive directions"
                if off(run, "adaptive", 64) < off(run, "oblivious", 768)
                else "768 oblivious directions"
            ),
        ),
    ],
    challenge=Challenge(
        "Find the fewest directions that bring the adaptive picture within 30% of the answer.",
        {},
        ["at"],
        judge,
        {"at": 192},
        [{"at": 96}, {"at": 384}],
    ),
    claims=[
        Claim(
            "are plain noise and miss them",
            lambda run: run().oblivious.strong_share < 0.1 and run().oblivious.errors.min() > 0.8,
        ),
        Claim("come out smooth", lambda run: run().adaptive.strong_share > 0.9),
        Claim("the answer is made of those", lambda run: run().strong < 200),
        Claim(
            "the adaptive picture is about 8% off and the oblivious one over 100%",
            lambda run: 0.06 < off(run, "adaptive", 512) < 0.1 < 1 < off(run, "oblivious", 512),
        ),
    ],
)

ERROR = Tab(
    "One more step",
    "After finding the best mix of m directions, take one gradient step on the full problem. The "
    "step is long, so it magnifies whatever the directions missed. It pays once they miss almost "
    "nothing, which adaptive ones reach early if the data’s strengths fall fast.",
    [*SPECTRUM_KEYS, "lam"],
    title="Can one gradient step finish the job?",
    presets=[
        Preset(
            "The paper’s Figure 1",
            "Halved to 512 × 1,024, with the decay twice as fast (0.9ʲ for 0.95ʲ) and two draws "
            "for ten. The adaptive error falls below 10⁻¹⁰; the oblivious ones stay above 0.1.",
            {"n": 512, "d": 1024, "decay": 0.9, "trials": 2},
            lambda run: (
                last(run, "adaptive first") < 1e-10
                and min(last(run, "oblivious first"), last(run, "unbiased first")) > 0.1
            ),
        ),
        Preset(
            "Nothing to adapt to",
            "In a flat spectrum no direction matters more than another. Every subspace fails, and "
            "the step makes matters far worse.",
            {"data": "flat"},
            lambda run: last(run, "adaptive first") > 5 * last(run, "adaptive zero") > 2,
        ),
        Preset(
            "Oblivious floors",
            "With labels along the strongest direction, the oblivious error has a floor after the "
            "step too.",
            {"loss": "squared", "labels": "aligned", "lam": 0.01},
            lambda run: (run().typical("oblivious first") >= run().theory["first"]).all(),
        ),
        Preset(
            "The paper’s rates",
            "Table I, from the actual spectrum σⱼ ∝ 1/j². The adaptive error follows the tail of "
            "the spectrum, and falls much faster than the unbiased oblivious one.",
            {"data": "polynomial", "power": 2.0, "lam": 0.01, "dashed": "rates"},
            lambda run: (
                np.divide(*run().typical("adaptive first")[[0, -1]])
                > 10 * np.divide(*run().typical("unbiased first")[[0, -1]])
            ),
        ),
    ],
    questions=[
        Question(
            "Does the gradient step always improve the adaptive estimate?",
            ["Yes", "No: it can be far worse"],
            "No: it can be far worse",
            "The step has length 1/λ, and overshoots if the subspace misses too much of the data. "
            "Compare the two panels at m = 8.",
            {},
            lambda run: (
                "No: it can be far worse"
                if run().typical("adaptive first")[0] > 3 * run().typical("adaptive zero")[0]
                else "Yes"
            ),
        ),
    ],
    claims=[
        Claim(
            "It pays once they miss almost nothing",
            lambda run: last(run, "adaptive first") < 0.01 * last(run, "adaptive zero"),
        )
    ],
)

SPEED = Tab(
    "Is it faster?",
    "We sort examples into two classes by logistic regression. The subspace pays once to draw m "
    "adaptive directions, and then takes cheap steps. Plain solvers start at once, but read all "
    "the data at every step, so they lose only if they need many.",
    ["task", "m", "lam"],
    title="Does the subspace save time?",
    presets=[
        Preset(
            "Real digits",
            "With 512 features and a large penalty, few steps are needed, so plain L-BFGS wins.",
            {"task": "digits", "m": 128, "lam": 1e-2, "features": 512},
            lambda run: leaders(run().costs) == ["Full L-BFGS"],
        ),
        Preset(
            "The paper’s Figure 4",
            "SVRG, with 1,000 small digits and 2,048 features standing in for MNIST’s 50,000 and "
            "10,000. At this size the paper’s tenfold gain over full SVRG does not appear.",
            {"task": "digits", "optimiser": "svrg", "lam": 1e-3},
            lambda run: (run().costs["Full SVRG"] or np.inf) < 5 * run().costs[SUBSPACE],
        ),
    ],
    claims=[
        Claim(
            "the subspace wins on the made-up data", lambda run: leaders(run().costs) == [SUBSPACE]
        ),
        Claim("it needs two products with A, not one", lambda run: 1.2 < run().drawing_ratio < 2.5),
    ],
)

BASES = Tab(
    "Ways to draw directions",
    "Adaptive directions can mix the rows of A (Gaussian, SRHT) or just pick m of them (Nyström). "
    "The less of A they miss, the smaller the error after the gradient step.",
    [*SPECTRUM_KEYS, "q"],
    title="How much of the data do the directions miss?",
    presets=[
        Preset(
            "Extra trips",
            "With σⱼ ∝ 1/j, two extra trips through the data bring the part missed within 1.4 "
            "times the best possible. Set q to 0 to compare.",
            {"data": "polynomial", "q": 2},
            lambda run: last(run, "adaptive residual") < 1.4 * run().theory["best"][-1],
        ),
        Preset(
            "Nyström misses",
            "A few rows carry nearly everything. Picking rows at random misses them, and leaves "
            "over ten times as much outside as mixing does.",
            {"n": 512, "d": 128, "rows": "uneven", "decay": 0.9},
            lambda run: last(run, "nystrom residual") > 10 * last(run, "adaptive residual"),
        ),
    ],
    claims=[
        Claim(
            "the smaller the error after the gradient step",
            lambda run: all(
                (np.diff(run().typical(f"adaptive {key}")[1:]) < 0).all()
                for key in ("residual", "first")
            ),
        )
    ],
    from_paper=True,
)

ITERATE = Tab(
    "More rounds",
    "Keep one adaptive subspace. Each round finds the best mix around the last estimate, then "
    "takes a gradient step. If the first round helps enough, each further one shrinks the error "
    "again.",
    ["m", "lam", *SPECTRUM_KEYS],
    title="Can the same directions be used again?",
    questions=[
        Question(
            "One round with 8 directions gives a poor estimate. Ten rounds…",
            ["mend it slowly", "do not mend it"],
            "do not mend it",
            "The subspace misses so much that every step overshoots.",
            {"m": 8},
            lambda run: "mend it slowly" if last(run, "adaptive first") < 1 else "do not mend it",
        ),
    ],
    claims=[
        Claim(
            "each further one shrinks the error again",
            lambda run: (np.diff(run().typical("adaptive first")[:4]) < 0).all(),
        )
    ],
    from_paper=True,
)

FIGURE_TWO = {"lam": 1e-5, "features": 512}
DIGITS = Tab(
    "Handwritten digits",
    "Logistic regression tells even handwritten digits from odd ones, with one weight for each "
    "feature of an image. We seek the weights along m directions, take the gradient step, and "
    "test on new images.",
    ["compare", "form", "features", "lam"],
    title="Does it work on real data?",
    presets=[
        Preset(
            "The paper’s Figure 2a",
            "With 1,000 small digits and 512 features for MNIST. Rounds on top of q = 2: at "
            "m = 192 each one lowers the error.",
            {**FIGURE_TWO, "compare": "rounds"},
            lambda run: (np.diff([last(run, f"round {t} first") for t in (1, 2, 3)]) < 0).all(),
        ),
        Preset(
            "The paper’s Figure 2b",
            "The same data, with extra trips through it. At m = 192 the first trip gains the most.",
            {**FIGURE_TWO, "compare": "power"},
            lambda run: (
                np.diff([last(run, f"power {q} first") for q in range(3)]).argmin() == 0
                and last(run, "power 1 first") < last(run, "power 0 first")
            ),
        ),
    ],
    from_paper=True,
)

RISK = Tab(
    "Noisy targets",
    "Now the targets are noisy, and the directions oblivious. Each further direction catches more "
    "of the signal, but also fits more of the noise.",
    ["sigma", *SPECTRUM_KEYS],
    title="Can there be too many directions?",
    claims=[
        Claim(
            "catches more of the signal, but also fits more of the noise",
            lambda run: 0 < run().typical("risk").argmin() < len(run().steps) - 1,
        )
    ],
    from_paper=True,
)

LESSON = Lesson(
    name="recovery",
    title="Which few directions hold the answer?",
    views=VIEWS,
    tabs={
        "picture": PICTURE,
        "error": ERROR,
        "speed": SPEED,
        "bases": BASES,
        "iterate": ITERATE,
        "digits": DIGITS,
        "risk": RISK,
    },
    controls=[
        Ladder("nu", "Penalty ν", shared.decades(-4, -1)[1:]),
        Toggle("step", "Then take a gradient step", help="On the full problem, of length 1/ν²."),
        Choice("loss", "Loss", {"squared": "Squared", "logistic": "Logistic", "relu": "ReLU-type"}),
        penalty(-6),
        Choice(
            "sketch",
            "Random matrix",
            {name: shared.SKETCH_LABELS[name] for name in ("gaussian", "srht")},
            help="The unbiased oblivious subspace is always Gaussian.",
        ),
        Choice(
            "labels",
            "Labels",
            {"random": "Random signs", "aligned": "Along the strongest direction"},
            when=lambda v: v["loss"] == "squared",
        ),
        Choice("dashed", "Dashed curves", {"bounds": "Proven bounds", "rates": "Typical rates"}),
        SIZE,
        Slider("q", "Extra trips through the data q", 0, 3, help="Each takes two products with A."),
        replace(shared.ROW_LEVERAGE, carried=False),
        Choice("task", "Data", {"steep": "Made up, fast decay", "digits": "Handwritten digits"}),
        Choice("form", "Model", {"features": "Random features", "kernel": "Kernel"}),
        Choice(
            "compare",
            "Compare",
            {"subspaces": "Kinds of direction", "rounds": "Rounds", "power": "Extra trips"},
            when=lambda v: v["form"] == "features",
        ),
        Ladder(
            "features",
            "Features",
            shared.doublings(256, 2048),
            when=lambda v: v["view"] == "speed" or v["form"] == "features",
        ),
        Choice("optimiser", "Solver in the subspace", OPTIMISERS),
        Ladder("sigma", "Noise", shared.decades(-2, 1)),
        *matrix_controls(512, "Singular values are these times √n, except with noisy targets."),
    ],
    takeaway="The answer lies in the few directions that the data span strongly. Random directions "
    "miss them; random mixes of the data’s own rows do not.",
    algorithms=[
        Algorithm(
            "Solving in an adaptive subspace",
            [
                "Mix the rows of A at random, m times over. The mixes are the directions.",
                "Make them perpendicular and of length 1, as the columns of Q, and form AQ.",
                "Solve the same problem with AQ in place of A. It has only m unknowns.",
                "Take the loss’s slopes at that solution, and add up the rows of A with them as "
                "weights. This is one gradient step of length 1/λ.",
                "If need be, repeat the last two steps around the new estimate.",
            ],
            [draw_subspace, span, restrict, recover, lift, refinement_steps],
        )
    ],
    mathematics=r"""
We minimise $f(Ax)+\tfrac\lambda2\|x\|^2$, where $f$ is the mean loss over the $n$ rows and its
gradient is $\mu$-Lipschitz ($\mu=1/4n$ for the logistic loss, otherwise $1/n$). For a $d\times m$
basis $Q$, solve the small problem and map back:

$$
\alpha=\arg\min f(AQ\alpha)+\tfrac\lambda2\|\alpha\|^2,\qquad \hat x^{(0)}=Q\alpha,\qquad
\hat x^{(1)}=-\tfrac1\lambda A^\top\nabla f(AQ\alpha).
$$

These are the **zero-order** estimate (the best mix) and the **first-order** one (after the
gradient step). For the photograph, $f$ is $\tfrac12\|Ax-y\|^2$ and $\lambda=\nu^2$.

An **adaptive** $Q$ is an orthonormal basis of $(A^\top A)^qA^\top\tilde S$ for a random
$\tilde S$. An **oblivious** one is that of a random matrix. An **unbiased oblivious** one is
Gaussian, with $\mathbb E\,QQ^\top=I$. Each draw serves all $m$, through its first $m$ columns.

**Theorem 1.** Let $Z=\|A-AQQ^\top\|_2$, which we measure. If $\lambda\ge2\mu Z^2$, the relative
errors $e_0$ and $e_1$ of the two estimates obey

$$
e_1\le\sqrt{\tfrac{\mu}{2\lambda}}\;Z\,\min(1,e_0).
$$

**Theorems 4 and 5** bound the mean *squared* error of an oblivious subspace, so the charts show
their square roots. The second is for the worst $\gamma$-strongly convex loss:

$$
\mathbb E\,e_0^2\ge1-\tfrac md,\qquad
\mathbb E\,e_1^2\ge\big(1-\tfrac md\big)^3\frac{\sigma_1^4}{(\sigma_1^2+2\lambda/\gamma)^2}.
$$

**Theorem 6** is for the unbiased oblivious estimate, with $x^*$ in the top $k$ singular
directions. Let $d_e$ be the effective dimension at $\nu^2=\lambda/\mu$, and
$m_0=32\,d_e\log(2d/\delta)$; the page takes $\delta=0.1$. For $m\ge m_0$, with probability
$1-\delta$,

$$
e_1\le2\sqrt{m_0/m}\,\big(1+\sqrt{\lambda/\mu}\,/\sigma_k\big).
$$

**Theorem 2** replaces $Z$ by $26R_{m/2}(A)$, which bounds it with high probability:

$$
R_k(A)=\sigma_{k+1}+\Big(\tfrac1k\sum_{j>k}\sigma_j^2\Big)^{1/2}.
$$

For an oblivious subspace, **Lemma 4** gives only a multiple of
$\|A\|_F/\sqrt d+\sigma_1\sqrt{1-m/d}$.

**Table I** compares the rates $\sqrt{\mu/\lambda}\,R_{m/2}(A)$, adaptive, and $\sqrt{d_e/m}$,
unbiased oblivious. The first falls like $m^{-p}$ if $\sigma_j\propto j^{-p}$, and like $c^{m/2}$
if $\sigma_j\propto c^j$. The second falls like $m^{-1/2}$ on any spectrum.

**Cost.** An adaptive subspace takes the two products $A^\top\tilde S$ and $AQ$, of $mnd$
multiplications each. An oblivious one takes only the second. Both pay $dm^2$ for $Q$.

**Algorithm 2** repeats the step around its last estimate. Under Theorem 1's condition, $T$ rounds
leave an error of at most $(\mu Z^2/2\lambda)^{T/2}$ (Theorem 7).

**Kernels.** Sketching $K=AA^\top$ by $\tilde S$ is adaptive sketching of $A$, so Theorem 1 holds
in the kernel's norm (Theorem 3). The digits use $\exp(-0.02\|a-a'\|^2)$, or random Fourier
features of it.

**Risk.** Let $b=Ax+w$ with $\|x\|\le1$ and $w\sim N(0,\sigma^2I/n)$, and let $d_s$ be the least
$k$ with $\sigma^2k/n\ge\sigma_{k+1}^2$. No estimate from the sketch beats $\sigma_{d_s+1}^2/4096$
(Theorem 9). As $\lambda\to0$, the zero-order one with $m$ a multiple of $d_s$ has a risk of order
$\sigma^2d_s/n$ (Corollary 2).
""",
    source="Lacotte and Pilanci, *Adaptive and Oblivious Randomized Subspace Methods for "
    "High-Dimensional Optimization*, §II to §V, §VII and §VIII.",
)

if __name__ == "__main__":
    show(LESSON)
