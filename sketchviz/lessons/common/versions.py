"""Format versions of links and scripts. A version fixes what an unnamed setting means."""

from collections.abc import Mapping
from typing import Any

CURRENT = 2
KNOWN = (1, 2)
_TYPED = "1, 0.9, 0.8, 0.5, 0.1, 0.02, 0.005, 0.001, 0.0005, 0.0002, 0.0001, 0.00005"


class _Page:
    def __init__(self, views: str, /, **defaults: Any) -> None:
        self.views, self.defaults = views.split(), defaults


# A setting added to one of these views is listed with the value that keeps version 1's results.
# fmt: off
_FIRST = {
    "adaptive_size": _Page(
        "doubling work",
        rho=0.2, first_m=1, method="adaptive_pcg", sketch="countsketch", nonzeros=4,
        data="exponential", decay=0.7, power=1.0, rank=20, nu=0.01, n=2048, d=512, rows="even",
        noise=0.1, seed=0, penalty=1.0,
    ),
    "best_size": _Page(
        "model timed",
        sketch="srht", n=32768, d=32, digits=12.0, charge_sketch=False, seed=0,
    ),
    "effective_dimension": _Page(
        "size weights columns",
        data="exponential", typed=_TYPED, decay=0.9, power=1.0, rank=20, nu=0.01, n=2048, d=256,
        rows="even", seed=0, sketch="gaussian",
    ),
    "leverage": _Page(
        "kept scores race growth logistic",
        oversampling=1.0, tails=0.75, n=16384, d=8, condition=1000000.0, probes=6, delta=0.1,
        draws=256, seed=0, rare=0, classical=True,
    ),
    "nonsmooth": _Page(
        "error kinks",
        loss="l1", lam=0.01, data="exponential", decay=0.85, power=1.0, rank=20, n=128, d=256,
        trials=4, seed=0,
    ),
    "recovery": _Page(
        "error bases iterate digits speed risk",
        loss="logistic", lam=0.0001, sketch="gaussian", labels="random", m=64, q=0, rows="even",
        form="features", features=512, optimiser="newton", sigma=0.3, data="exponential", decay=0.9,
        power=1.0, rank=20, n=256, d=512, trials=4, seed=0, dashed="bounds", compare="subspaces",
        task="digits",
    ),
    "refreshed": _Page(
        "race step fixed_step momentum fixed_momentum",
        data="polynomial",
        sketch="gaussian", m=128, momentum=0.3, directions=1, trials=10, iterations=10, n=256, d=32,
        power=1.0, rows="even", seed=0,
    ),
    "sketches": _Page(
        "picture distortion stall critical covariance",
        sketch="gaussian", data="generated", sketches=("gaussian", "uniform", "leverage"),
        nonzeros=4, kept=12, m=128, rows="even", d=16, n=4096, variables=96, nu=0.0, decay=0.8,
        seed=0,
    ),
    "solver_race": _Page(
        "race",
        methods=("cg", "ihs", "polyak_ihs", "pcg"), sketch="countsketch", m=768, nonzeros=4,
        data="exponential", decay=0.95, power=1.0, rank=20, nu=0.001, n=4096, d=256, rows="even",
        noise=0.1, seed=0, iterations=50, rho=0.125, first_m=1, bounds=True,
    ),
    "spectrum": _Page(
        "eigenvalues rates",
        sketch="gaussian", nonzeros=4, regularised=False, nu=0.01, data="exponential", decay=0.95,
        power=1.0, rank=20, n=2048, d=256, rows="even", seed=0, compare=False,
    ),
    "start": _Page(
        "idea",
        scatter=0.5, seed=0,
    ),
    "wide_ridge": _Page(
        "iterations scores size freedom bounds mse",
        sketches=("uniform", "leverage", "ridge_leverage"), sketch="ridge_leverage", m=512, nu=0.1,
        redrawn=False, steps=10, scores="exact", nonzeros=4, data="exponential", decay=0.8,
        power=1.0, rank=8, n=48, d=8192, rows="uneven", noise=0.1, seed=0, objective=True,
    ),
    "your_data": _Page(
        "race spectrum leverage",
        data="diabetes", nu=0.0, intercept=True, standardise=False, seed=0,
    ),
}
# fmt: on


def first_view(version: int, lesson: str) -> str | None:
    """The view of a link that names none, or None for today's."""
    return _FIRST[lesson].views[0] if version == 1 and lesson in _FIRST else None


def migrated(version: int, lesson: str, view: str, named: Mapping[str, Any]) -> dict[str, Any]:
    """The values that ask today for what `named` asked for in `version`."""
    if version != 1 or lesson not in _FIRST or view not in _FIRST[lesson].views:
        return dict(named)
    values = {**_FIRST[lesson].defaults, **named}
    if lesson == "effective_dimension" and values["data"] == "typed":
        values |= {"n": 2048, "rows": "even"}  # version 1 ignored both for a typed spectrum
    return values
