"""What the views share: controls, algorithms and mathematics."""

from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import Algorithm, Lesson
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
        SEED,
    ],
    takeaway="The penalty ν mutes the directions that are too weak to trust. Only the "
    "d<sub>e</sub> others shape the answer, and they are all that a sketch must get right.",
    algorithms=[
        Algorithm(
            "Ridge regression, direction by direction",
            [
                "Find the directions of A and their strengths σ: its singular value decomposition.",
                "Read off what the measurements say about each direction.",
                "Undo the blur: divide each reading by its σ.",
                "Keep the share σ²/(σ² + ν²) of each, and add the directions up.",
            ],
            [sweep.ridge],
        )
    ],
    mathematics=r"""
Ridge regression minimises $\tfrac12\|Ax-y\|^2+\tfrac12\nu^2\|x\|^2$. With the singular value
decomposition $A=\sum_j\sigma_ju_jv_j^\top$, the directions are the $v_j$ and their strengths the
$\sigma_j$. The minimiser is

$$
x^*=\sum_j \underbrace{\frac{\sigma_j^2}{\sigma_j^2+\nu^2}}_{\text{share kept, }w_j}\;
\underbrace{\frac{u_j^\top y}{\sigma_j}}_{\text{blur undone}}\;v_j .
$$

If $y=Ax_0+e$ for the photograph $x_0$ and noise $e$, then
$u_j^\top y/\sigma_j=v_j^\top x_0+u_j^\top e/\sigma_j$. The second term is the static. The penalty
limits its factor $w_j/\sigma_j$ to $1/(2\nu)$, and pays by losing the share $1-w_j$ of the detail.

The effective dimension is $d_e=\sum_jw_j/\max_jw_j$. The divisor is close to 1 unless $\nu$ is
near $\sigma_1$.

Here $x$ has 48 × 48 pixels. Each of the 4,096 measurements averages them under a Gaussian spot of
random place and width. “Off the photo” is $\|x^*-x_0\|/\|x_0\|$, and the sharpest $\nu$ makes it
least. That takes the true photograph: with real data, choose $\nu$ by cross-validation.
""",
)
