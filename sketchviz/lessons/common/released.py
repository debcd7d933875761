"""The views and defaults of each released format version. Links rest on these: never edit them."""
# ruff: noqa: C408

from typing import Any

Table = dict[str, dict[str, dict[str, Any]]]  # by lesson, view and setting; the first view opens

_TYPED = "1, 0.9, 0.8, 0.5, 0.1, 0.02, 0.005, 0.001, 0.0005, 0.0002, 0.0001, 0.00005"
_LISTS = {"typed": _TYPED, "shape": "0_0,0.15_-0.5,0.3_-3,0.65_-3.5,1_-6"}


def _alike(views: str, /, **defaults: Any) -> dict[str, dict[str, Any]]:
    return dict.fromkeys(views.split(), defaults)


def _each(shared: dict[str, Any], /, **views: dict[str, Any]) -> dict[str, dict[str, Any]]:
    return {view: shared | own for view, own in views.items()}


# fmt: off
# Version 1 had one set of defaults a lesson. A setting that version 2 added is listed where its
# default there would change version 1's results.
_FIRST = {
    "adaptive_size": _alike(
        "doubling work",
        rho=0.2, first_m=1, method="adaptive_pcg", sketch="countsketch", nonzeros=4,
        data="exponential", decay=0.7, power=1.0, rank=20, nu=0.01, n=2048, d=512, rows="even",
        noise=0.1, seed=0, penalty=1.0,
    ),
    "best_size": _alike(
        "model timed",
        sketch="srht", n=32768, d=32, digits=12.0, charge_sketch=False, seed=0,
    ),
    "effective_dimension": _alike(
        "size weights columns",
        data="exponential", typed=_TYPED, decay=0.9, power=1.0, rank=20, nu=0.01, n=2048, d=256,
        rows="even", seed=0, sketch="gaussian",
    ),
    "leverage": _alike(
        "kept scores race growth logistic",
        oversampling=1.0, tails=0.75, n=16384, d=8, condition=1000000.0, probes=6, delta=0.1,
        draws=256, seed=0, rare=0, classical=True,
    ),
    "nonsmooth": _alike(
        "error kinks",
        loss="l1", lam=0.01, data="exponential", decay=0.85, power=1.0, rank=20, n=128, d=256,
        trials=4, seed=0,
    ),
    "recovery": _alike(
        "error bases iterate digits speed risk",
        loss="logistic", lam=0.0001, sketch="gaussian", labels="random", m=64, q=0, rows="even",
        form="features", features=512, optimiser="newton", sigma=0.3, data="exponential", decay=0.9,
        power=1.0, rank=20, n=256, d=512, trials=4, seed=0, dashed="bounds", compare="subspaces",
        task="digits",
    ),
    "refreshed": _alike(
        "race step fixed_step momentum fixed_momentum",
        data="polynomial",
        sketch="gaussian", m=128, momentum=0.3, directions=1, trials=10, iterations=10, n=256, d=32,
        power=1.0, rows="even", seed=0,
    ),
    "sketches": _alike(
        "picture distortion stall critical covariance",
        sketch="gaussian", data="generated", sketches=("gaussian", "uniform", "leverage"),
        nonzeros=4, kept=12, m=128, rows="even", d=16, n=4096, variables=96, nu=0.0, decay=0.8,
        seed=0,
    ),
    "solver_race": _alike(
        "race",
        methods=("cg", "ihs", "polyak_ihs", "pcg"), sketch="countsketch", m=768, nonzeros=4,
        data="exponential", decay=0.95, power=1.0, rank=20, nu=0.001, n=4096, d=256, rows="even",
        noise=0.1, seed=0, iterations=50, rho=0.125, first_m=1, bounds=True,
    ),
    "spectrum": _alike(
        "eigenvalues rates",
        sketch="gaussian", nonzeros=4, regularised=False, nu=0.01, data="exponential", decay=0.95,
        power=1.0, rank=20, n=2048, d=256, rows="even", seed=0, compare=False,
    ),
    "start": _alike(
        "idea",
        scatter=0.5, seed=0,
    ),
    "wide_ridge": _alike(
        "iterations scores size freedom bounds mse",
        sketches=("uniform", "leverage", "ridge_leverage"), sketch="ridge_leverage", m=512, nu=0.1,
        redrawn=False, steps=10, scores="exact", nonzeros=4, data="exponential", decay=0.8,
        power=1.0, rank=8, n=48, d=8192, rows="uneven", noise=0.1, seed=0, objective=True,
    ),
    "your_data": _alike(
        "race spectrum leverage",
        data="diabetes", nu=0.0, intercept=True, standardise=False, seed=0,
    ),
}

_SECOND = {
    "adaptive_size": _each(
        dict(**_LISTS, data="exponential", power=1.0, rank=20, rows="even", noise=0.1, seed=0,
             method="adaptive_pcg", nonzeros=4, penalty=1.0),
        doubling=dict(decay=0.7, n=2048, d=512, nu=0.01, rho=0.2, first_m=4, sketch="countsketch"),
        work=dict(decay=0.7, n=2560, d=1024, nu=0.0001, rho=0.5, first_m=32, sketch="countsketch"),
        sizes=dict(decay=0.75, n=2048, d=256, nu=0.001, rho=0.2, first_m=4, sketch="countsketch"),
        guarantees=dict(decay=0.7, n=8192, d=64, nu=0.01, rho=0.24, first_m=4, sketch="gaussian"),
    ),
    "best_size": _each(
        dict(sketch="srht"),
        balance=dict(n=4096, d=256, digits=10.0, seed=0),
        model=dict(digits=12.0, n=10000000, d=128),
        timed=dict(digits=12.0, n=32768, d=32, charge_sketch=False, seed=0),
    ),
    "effective_dimension": _each(
        dict(**_LISTS, data="exponential", power=1.0, rank=20, n=2048, d=256, rows="even",
             noise=0.1, seed=0),
        muted=dict(nu=0.1, decay=0.95, sketch="gaussian", m=96),
        size=dict(nu=0.01, decay=0.9, sketch="gaussian"),
        columns=dict(decay=0.9, nu=0.01, sketch="gaussian"),
        weights=dict(nu=0.01, decay=0.9),
    ),
    "leverage": _each(
        dict(seed=0),
        kept=dict(oversampling=4.0, tails=0.0, rare=5),
        scores=dict(tails=0.0, oversampling=1.0, d=4, condition=100000.0, probes=6, n=8192),
        race=dict(tails=0.0, oversampling=1.0, d=4, condition=100000.0, probes=6, n=8192,
            classical=False),
        growth=dict(tails=0.0, oversampling=1.0, d=4, condition=10000.0, probes=6),
        logistic=dict(tails=0.75, delta=0.1, draws=256),
    ),
    "nonsmooth": _each(
        dict(**_LISTS, data="exponential", decay=0.85, power=1.0, rank=20, n=128, d=256, seed=0,
             loss="l1", lam=0.01, trials=2),
        corner=dict(m=48),
        kinks={},
        error={},
    ),
    "preconditioning": _each(
        dict(seed=0),
        valley=dict(condition=25.0, start_x=-2.4, start_y=-0.4),
        once=dict(condition=9.0, steps=5),
        overshoot=dict(condition=4.0, start_x=-2.4, start_y=-0.85, method="ihs", step=1.0),
    ),
    "recovery": _each(
        dict(seed=0),
        picture=dict(nu=0.001, step=False),
        error=dict(**_LISTS, data="exponential", decay=0.8, power=1.0, rank=20, n=128, d=256,
            loss="logistic", lam=0.0001, trials=3, sketch="gaussian", labels="random",
            dashed="bounds"),
        speed=dict(task="steep", optimiser="newton", m=64, features=2048, lam=1e-05),
        bases=dict(**_LISTS, data="exponential", decay=0.7, power=1.0, rank=20, n=128, d=256,
            loss="logistic", lam=0.0001, trials=2, q=0, rows="even"),
        iterate=dict(**_LISTS, data="exponential", decay=0.8, power=1.0, rank=20, n=128, d=256,
            loss="logistic", lam=0.0001, trials=3, m=32, q=0),
        digits=dict(form="features", compare="subspaces", features=256, lam=0.0001, trials=2),
        risk=dict(**_LISTS, data="exponential", decay=0.8, power=1.0, rank=20, n=128, d=256,
            sigma=0.3, trials=2),
    ),
    "refreshed": _each(
        dict(**_LISTS, data="polynomial", decay=0.95, power=1.0, rank=20, sketch="gaussian", m=128,
             n=256, d=32, rows="even", trials=10, seed=0),
        maps=dict(iterations=20),
        race=dict(iterations=10, momentum=0.3, directions=1),
        momentum={},
        step=dict(iterations=10),
        fixed_step=dict(iterations=10),
        fixed_momentum={},
    ),
    "ridge": _each(
        dict(noise=0.0001, seed=0),
        picture=dict(nu=0.00015),
        static={},
        count=dict(nu=0.001),
    ),
    "sketches": _each(
        dict(seed=0),
        rows=dict(large=2, aimed=False),
        picture=dict(sketch="gaussian", kept=12, nonzeros=4, rows="even"),
        distortion=dict(**_LISTS, data="exponential", decay=0.8, power=1.0, rank=20, n=4096, d=16,
            nu=0.0, sketches=("gaussian", "uniform"), nonzeros=4),
        stall=dict(m=128, sketch="gaussian", nonzeros=4, rows="even", n=4096, d=16),
        critical=dict(**_LISTS, data="exponential", decay=0.8, power=1.0, rank=20, n=4096, d=16,
            nu=0.0, rows="even"),
        covariance=dict(**_LISTS, data="exponential", decay=0.8, power=1.0, rank=20, variables=96),
    ),
    "solver_race": _each(
        dict(seed=0),
        picture=dict(m=1536),
        race=dict(**_LISTS, data="exponential", decay=0.85, power=1.0, rank=20, n=2048, d=768,
            rows="even", noise=0.1, nu=0.001, methods=("ihs", "pcg"), sketch="countsketch", m=192,
            nonzeros=4, iterations=50, rho=0.5, first_m=128, bounds=False),
    ),
    "spectrum": _each(
        dict(sketch="gaussian", nonzeros=4, rows="even", seed=0),
        circle=dict(unknowns=8),
        eigenvalues=dict(**_LISTS, data="exponential", decay=0.95, power=1.0, rank=20, n=2048,
            d=256, noise=0.1, nu=0.01, regularised=False, compare=False),
        rates=dict(**_LISTS, data="exponential", decay=0.95, power=1.0, rank=20, n=2048, d=256,
            noise=0.1, nu=0.01, regularised=False, compare=False),
    ),
    "start": _each(
        dict(seed=0),
        picture={},
        idea=dict(scatter=0.5),
    ),
    "wide_ridge": _each(
        dict(**_LISTS, data="exponential", power=1.0, rank=8, noise=0.1, seed=0),
        draws=dict(nu=0.1, decay=0.8, n=48, d=4096, rows="uneven", m=512),
        iterations=dict(decay=0.8, n=48, d=4096, rows="uneven", nu=0.1, scores="exact", nonzeros=4,
            steps=10, redrawn=False, sketches=("uniform", "leverage", "ridge_leverage"),
            objective=False, m=1024),
        size=dict(decay=0.8, n=48, d=4096, rows="uneven", nu=0.1, scores="exact", nonzeros=4,
            steps=10, redrawn=False, sketches=("uniform", "leverage", "ridge_leverage"),
            objective=False),
        freedom=dict(nu=0.1, decay=0.8, n=48, d=4096, rows="uneven", scores="exact", nonzeros=4,
            steps=10, redrawn=False, sketches=("uniform", "leverage", "ridge_leverage"),
            objective=False, m=1024),
        scores=dict(decay=0.8, n=48, d=4096, rows="uneven", nu=0.1),
        cost=dict(decay=0.8, n=128, d=8192, rows="even", nu=0.01, scores="exact", nonzeros=4,
            sketch="sjlt"),
        bounds=dict(decay=0.8, n=48, d=8192, rows="uneven", nu=0.1, scores="exact", nonzeros=4,
            steps=10, redrawn=False, sketch="ridge_leverage"),
        mse=dict(decay=0.95, n=16, d=4096, rows="uneven", nu=0.1, scores="exact", nonzeros=4,
            sketch="ridge_leverage"),
    ),
    "your_data": _each(
        dict(data="diabetes", nu=0.0, intercept=True, standardise=False, seed=0),
        race={},
        choose={},
        leverage={},
        spectrum={},
    ),
}
# fmt: on

RELEASED: dict[int, Table] = {1: _FIRST, 2: _SECOND}
