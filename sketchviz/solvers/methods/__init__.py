"""The methods, by the names `solve` knows them."""

from sketchviz.solvers.methods import (
    adaptive,
    conjugate,
    descent,
    direct,
    flexible,
    ihs,
    leverage_acd,
    refreshed,
    sketch_and_solve,
)
from sketchviz.solvers.methods.protocol import Method

METHODS: dict[str, Method] = {
    "direct": Method("Direct", direct.direct, "none"),
    "gd": Method("Gradient descent", descent.gradient_descent, "none", max_iter=10_000),
    "cg": Method("CG", conjugate.cg, "none", max_iter=10_000),
    "sketch_and_solve": Method("Sketch and solve", sketch_and_solve.sketch_and_solve, "once"),
    "ihs": Method("IHS", ihs.ihs, "fixed"),
    "polyak_ihs": Method("Polyak-IHS", ihs.polyak_ihs, "fixed"),
    "pcg": Method("PCG", conjugate.pcg, "fixed"),
    "adaptive_ihs": Method("Adaptive IHS", adaptive.adaptive_ihs, "adaptive"),
    "adaptive_pcg": Method("Adaptive PCG", adaptive.adaptive_pcg, "adaptive"),
    "refreshed_ihs": Method("Refreshed IHS", refreshed.refreshed_ihs, "refreshed"),
    "refreshed_polyak_ihs": Method(
        "Refreshed Polyak-IHS", refreshed.refreshed_polyak_ihs, "refreshed"
    ),
    "fcg": Method("FCG", flexible.fcg, "refreshed"),
    "gcc": Method("GCC", flexible.gcc, "refreshed"),
    "leverage_acd": Method("Leverage ACD", leverage_acd.leverage_acd, "none", max_iter=300),
    "adaptive_polyak_ihs": Method("Adaptive Polyak-IHS", adaptive.adaptive_polyak_ihs, "adaptive"),
}
