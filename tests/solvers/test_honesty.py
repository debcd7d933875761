"""`converged` and `error_bound` are true on problems drawn to be awkward."""

from dataclasses import replace

import numpy as np
import pytest

from sketchviz import solve, solve_path
from sketchviz.problems.generate import generate
from sketchviz.sketches import SKETCHES
from sketchviz.solvers.auto import choices
from sketchviz.solvers.methods import METHODS


def awkward_case(seed):
    rng = np.random.default_rng(seed)
    short = int(rng.integers(1, 25))
    long = short + int(rng.integers(0, 250))
    n, d = (long, short) if rng.random() < 0.7 else (short, long)
    condition = 10 ** rng.uniform(0, 9)
    problem = generate(
        n,
        d,
        np.geomspace(1, 1 / condition, short),
        nu=rng.choice([0.0, 10 ** rng.uniform(-10, 1)]),
        rows=rng.choice(["even", "uneven"]),
        noise=rng.choice([0.0, 1e-6, 1.0]),
        seed=seed,
    )
    options = {
        "method": str(rng.choice(["auto", *METHODS])),
        "sketch": str(rng.choice(list(SKETCHES))),
        "sketch_size": int(rng.choice([1, short, 2 * short, 6 * short])),
        "tol": rng.choice([0.0, 1e-14, 1e-10, 1e-4]),
        "max_iter": int(rng.choice([3, 150])),
        "x0": 10 * rng.standard_normal(d) if rng.random() < 0.3 else None,
    }
    return problem, condition, options


@pytest.mark.parametrize("batch", range(8))
def test_no_false_claim(batch):
    for seed in range(60 * batch, 60 * (batch + 1)):
        problem, condition, options = awkward_case(seed)
        result = solve(problem.A, problem.y, problem.nu, rng=seed, **options)
        error = problem.relative_error(result.x)
        # A is rounded once it is formed, so its x* is known only this well.
        doubt = (20 * np.finfo(float).eps * condition) ** 2
        assert np.isfinite(result.x).all(), seed
        assert np.sqrt(error) <= np.sqrt(result.error_bound) + np.sqrt(doubt), seed
        start = np.zeros(len(result.x)) if options["x0"] is None else options["x0"]
        assert error <= 1.000001 * problem.relative_error(start), seed
        if result.status == "converged":
            assert result.error_bound <= options["tol"], seed
        if result.status == "rounding_level":
            assert error <= 1e4 * doubt, seed


@pytest.mark.parametrize("path", [False, True])
def test_no_false_claim_in_a_batch(monkeypatch, path):
    monkeypatch.setattr(choices, "_SMALL_ENTRIES", 0)  # or these would be solved one by one
    for seed in range(80):
        problem, condition, options = awkward_case(seed)
        if path:
            members = [replace(problem, nu=nu) for nu in (0, 1e-5, 1e-3, 0.1, 2)]
            nus = [member.nu for member in members]
            results = solve_path(problem.A, problem.y, nus, tol=options["tol"], rng=seed)
            found = [(result, result.x) for result in results]
        else:
            others = np.random.default_rng(seed).standard_normal((2, problem.y.size))
            members = [replace(problem, y=y) for y in (problem.y, *others, -1e-9 * problem.y)]
            options |= {"method": "auto"} | (
                {} if seed % 2 else {"sketch": None, "sketch_size": None}
            )
            if options["x0"] is not None:
                options["x0"] = np.outer(options["x0"], np.arange(4))
            Y = np.column_stack([member.y for member in members])
            result = solve(problem.A, Y, problem.nu, rng=seed, **options)
            found = [(result, x) for x in result.x.T]
        for member, (result, x) in zip(members, found, strict=True):
            doubt = 20 * np.finfo(float).eps * condition
            assert np.sqrt(member.relative_error(x)) <= np.sqrt(result.error_bound) + doubt, seed
            assert result.converged or (not path and result.status == "max_iter"), seed
            assert result.status != "converged" or result.error_bound <= options["tol"], seed


def test_doubling_from_one_row_does_not_stop_early():
    """Comparing δ̃ across sketches would stop here with a true error near 1e-3."""
    problem = generate(2048, 200, 0.9 ** np.arange(200), nu=1e-4)
    result = solve(
        problem.A, problem.y, 1e-4, method="adaptive_pcg", sketch="countsketch", tol=1e-10, rng=0
    )
    assert result.converged
    assert problem.relative_error(result.x) <= result.error_bound <= 1e-10


def test_divergence_is_a_status():
    problem = generate(500, 40, np.ones(40))
    result = solve(problem.A, problem.y, method="ihs", sketch_size=45, step=1.0, rng=0)
    assert result.status == "diverged"
    assert not result.converged
    assert problem.relative_error(result.x) <= 1
    assert "sketch_size" in result.message


@pytest.mark.parametrize("method", ["sketch_and_solve", "ihs", "refreshed_ihs", "gd", "cg"])
@pytest.mark.parametrize("shape", [(200, 20), (20, 200)], ids=["tall", "wide"])
@pytest.mark.parametrize("near", [False, True])
def test_never_worse_than_the_start(method, shape, near):
    problem = generate(*shape, np.geomspace(1, 1e-3, 20), nu=1e-4, noise=30.0)
    start = 0.99 * near * problem.solution
    options = {"sketch_size": 22, "step": 1.0, "max_iter": 2, "x0": start if near else None}
    result = solve(problem.A, problem.y, problem.nu, method=method, rng=0, **options)
    assert problem.relative_error(result.x) <= problem.relative_error(start)


def test_a_result_prints_as_a_few_lines():
    problem = generate(500, 300, np.ones(300))
    result = solve(problem.A, problem.y, 0.1, method="pcg", sketch_size=400, rng=0)
    first, second, third = str(result).splitlines()
    assert first.startswith(f"Result: converged by pcg, {len(result.steps)} steps")
    assert "300" in second
    assert len(second) < 100
    assert third.strip() == result.message
