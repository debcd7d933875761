"""What the views share: controls, algorithms and mathematics."""

from sketchviz.lessons.best_size import VIEWS, balance, model, timed
from sketchviz.lessons.best_size.sizing import DIGITS
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Ladder
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.solvers.methods.conjugate import pcg
from sketchviz.theory.best_size import KINDS

LESSON = Lesson(
    name="best_size",
    title="Which sketch size is cheapest?",
    views=VIEWS,
    tabs={"balance": balance.TAB, "model": model.TAB, "timed": timed.TAB},
    controls=[
        Choice("sketch", "Kind of sketch", {kind: shared.SKETCH_LABELS[kind] for kind in KINDS}),
        Ladder(
            "n",
            "Rows n",
            [*shared.doublings(1024, 65536), 10**5, 10**6, 10**7, 10**8],
            help="Timed runs hold at most 4,194,304 entries, and 8,192 rows with a Gaussian "
            "sketch.",
        ),
        Ladder("d", "Unknowns d", shared.half_doublings(8, 256), help="At most 256."),
        Ladder("digits", "Digits: the target error is 10 to the minus this", DIGITS),
        timed.CHARGE_SKETCH_CONTROL,
        shared.SEED,
    ],
    builds_on=["spectrum", "solver_race"],
    algorithms=[
        Algorithm(
            "PCG with one sketch",
            [
                "Form the sketch SA, of m rows.",
                "Factor the sketched Hessian H<sub>S</sub>.",
                "Take CG steps, correcting each true gradient by H<sub>S</sub>.",
            ],
            [pcg],
        )
    ],
    mathematics=r"""
After $t$ iterations PCG has a relative error of at most $4(m_0/m)^t$, with high probability. The
critical size $m_0$ is $d$ for a Gaussian sketch and $d\log d$ for the SRHT, constants aside. The
classical size is $4m_0$. With $L=\log(1/\varepsilon)$, the paper’s model is

$$
C(m)=\underbrace{nd\log m}_{\text{sketch}}+\underbrace{md^2}_{\text{factor}}
+\underbrace{nd\,L/\log(m/m_0)}_{\text{iterate}},
$$

without the first term for a Gaussian sketch. For $n>d^2$, Theorems 6.1 and 6.2 prescribe:

| Sketch | $m^*$ |
|---|---|
| SRHT, $\sqrt L<\log(n/d^2)$ | $e^{\sqrt L}\,d\log d$ |
| SRHT, otherwise | $\frac nd\max\{\log d,\ L/\log(n/d^2)\}$ |
| Gaussian | $d\,e^{W(c)}$, with $c=nL/d^2$ and Lambert’s function $W$ |

These are right in order of growth, but they do not minimise $C$. The Gaussian $m^*$ makes the two
terms equal; the minimiser is $d\,e^{2W(\sqrt c/2)}$.

**Counting every flop** restores the constants: $nd(1+\log_2m)$ for the SRHT or $2mnd$ for a
Gaussian sketch, $md^2+d^3/3$ to factor, and $4nd+2d^2$ for each of
$\log(4/\varepsilon)/\log(m/d)$ iterations. It takes $m_0=d$ for both sketches, as the measured
iterations suggest.

**Measured** times take the quickest of up to three repeats of the sketch, the factorisation and
each iteration, on a generated problem with $\sigma_j=1/j$.
Compilation, checking the solver’s input and measuring the error are left out.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, §6.",
)
