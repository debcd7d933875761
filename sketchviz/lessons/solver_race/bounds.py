"""What theory says of the race, for the very sketch that was drawn."""

import math
from collections.abc import Sequence

from sketchviz.charts.text import listed, number
from sketchviz.lessons.common.tracing import Trace
from sketchviz.theory import rates
from sketchviz.theory.rates import Guarantee

Edges = tuple[float, float]  # the least and the greatest eigenvalue of C_S


def guarantees(condition: float, edges: Edges | None, aspect: float) -> dict[str, Guarantee]:
    """For each method whose assumptions hold."""
    found = {
        "gd": Guarantee(1.0, rates.descent_rate(condition)),
        "cg": Guarantee(4.0, rates.conjugate_rate(condition)),
    }
    if edges:
        lower, upper = edges
        found["pcg"] = Guarantee(4.0, rates.conjugate_rate(upper / lower) if lower > 0 else 1.0)
        if max(1 - math.sqrt(lower), math.sqrt(upper) - 1) <= math.sqrt(aspect):
            found["ihs"] = Guarantee(1.0, rates.ihs_rate(aspect))
            found["polyak_ihs"] = Guarantee(1.0, aspect)
    return found


def divergence_notes(traces: Sequence[Trace], edges: Edges | None, aspect: float) -> list[str]:
    diverged = [trace for trace in traces if trace.diverged]
    if not diverged:
        return []
    cause = "the sketch distorts too much for a fixed step size"
    if edges and any(trace.method == "ihs" for trace in diverged):
        cause += (
            f". IHS needs a step below {number(2 * edges[0])}, twice the least eigenvalue of "
            f"C<sub>S</sub>, and took {number(rates.ihs_step(aspect))}"
        )
    names = listed([trace.label for trace in diverged])
    return [f"{names} diverged: {cause}. Raise m, change the sketch, or use PCG."]
