"""Who won a race, in words."""

from collections.abc import Callable, Mapping

from sketchviz.charts.text import duration, listed, number

TIE = 1.25  # timings closer than this ratio change places from run to run


def leaders(costs: Mapping[str, float | None]) -> list[str]:
    """The cheapest racer and any that tie with it. A cost of None means that it did not finish."""
    finished = sorted((cost, name) for name, cost in costs.items() if cost is not None)
    return [name for cost, name in finished if cost <= TIE * finished[0][0]]


def standing(costs: Mapping[str, float | None], unit: Callable[[float], str] = duration) -> str:
    """A sentence that names the winner or the tie, and the best of the rest."""
    finished = {name: cost for name, cost in costs.items() if cost is not None}
    if not finished:
        return "None of them reached the target."
    first = leaders(costs)
    best = finished[first[0]]
    names = listed([f"**{name}**" for name in first])
    words = f"{names} tie at about {unit(best)}" if first[1:] else f"{names} wins with {unit(best)}"
    if rest := [name for name in finished if name not in first]:
        second = min(rest, key=finished.__getitem__)
        words += f"; {second} needs {number(finished[second] / best)} times as much"
    return words + "."
