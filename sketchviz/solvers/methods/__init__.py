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
    "direct": direct.DIRECT,
    "gd": descent.GRADIENT_DESCENT,
    "cg": conjugate.CG,
    "sketch_and_solve": sketch_and_solve.SKETCH_AND_SOLVE,
    "ihs": ihs.IHS,
    "polyak_ihs": ihs.POLYAK_IHS,
    "pcg": conjugate.PCG,
    "adaptive_ihs": adaptive.ADAPTIVE_IHS,
    "adaptive_pcg": adaptive.ADAPTIVE_PCG,
    "refreshed_ihs": refreshed.REFRESHED_IHS,
    "refreshed_polyak_ihs": refreshed.REFRESHED_POLYAK_IHS,
    "fcg": flexible.FCG,
    "gcc": flexible.GCC,
    "leverage_acd": leverage_acd.LEVERAGE_ACD,
    "adaptive_polyak_ihs": adaptive.ADAPTIVE_POLYAK_IHS,
}
