"""What the views share: controls, algorithms and mathematics."""

from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.lessons.common.picture import COLOUR
from sketchviz.lessons.common.shared_controls import SEED, decades
from sketchviz.lessons.ridge import VIEWS, count, picture, static, sweep

LESSON = Lesson(
    name="ridge",
    title="Why can’t we simply undo the blur?",
    views=VIEWS,
    tabs={"picture": picture.TAB, "static": static.TAB, "count": count.TAB},
    controls=[
        Ladder("nu", "Penalty ν", sweep.NUS),
        Ladder("noise", "Noise in y (pixels run from 0 to 1)", decades(-6, -2)),
        COLOUR,
        SEED,
    ],
    algorithms=[
        Algorithm(
            "Ridge regression, by the SVD",
            [
                "Find the singular value decomposition (SVD) of A.",
                "Read off the amount b of each left singular vector u in y.",
                "Undo the blur: divide each b by its singular value σ.",
                "Keep the share σ²/(σ² + ν²) of each, and add up the right singular vectors v.",
            ],
            [sweep.ridge],
        )
    ],
    mathematics=r"""
Ridge regression minimises $\tfrac12\|Ax-y\|^2+\tfrac12\nu^2\|x\|^2$. With the singular value
decomposition $A=\sum_j\sigma_ju_jv_j^\top$, the minimiser is

$$
x^*=\sum_j \underbrace{\frac{\sigma_j^2}{\sigma_j^2+\nu^2}}_{\text{filter factor }w_j}\;
\underbrace{\frac{u_j^\top y}{\sigma_j}}_{\text{blur undone}}\;v_j .
$$

If $y=Ax_\text{true}+e$ for the photograph $x_\text{true}$ and noise $e$, then
$u_j^\top y/\sigma_j=v_j^\top x_\text{true}+u_j^\top e/\sigma_j$. The second term is magnified
noise. The penalty limits its factor $w_j/\sigma_j$ to $1/(2\nu)$, and pays by losing the
share $1-w_j$ of the detail.

The effective dimension is $d_e=\sum_jw_j/\max_jw_j$. The divisor is close to 1 unless $\nu$ is
near $\sigma_1$.

Here $x$ has 48 × 48 pixels. Each of the 4,096 measurements averages them under a Gaussian spot of
random place and width. The error is $\|x^*-x_\text{true}\|/\|x_\text{true}\|$,
and the best $\nu$ makes it least. That takes the true photograph: with real data,
choose $\nu$ by cross-validation.
""",
)
