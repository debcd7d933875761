"""The rows of `solver` and `jobs` that the README quotes, for when there are only a few minutes."""

from benchmarks import jobs, solver


def run() -> None:
    solver.table(solver.HEADLINE)
    jobs.run(["targets", "path", "estimator"])
