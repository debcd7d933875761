import numpy as np
import pytest

from sketchviz.lessons.common import picture
from sketchviz.lessons.common.problem import ProblemSettings, build
from sketchviz.lessons.common.stored import stored
from sketchviz.problems.picture import CREDIT, Blur

SMALLEST = Blur.simulate(12, 300)


def test_products_agree_with_the_matrix():
    A, rng = SMALLEST.matrix(), np.random.default_rng(0)
    x, values = rng.standard_normal(144), rng.standard_normal(300)
    np.testing.assert_allclose(SMALLEST.times(x), A @ x, atol=1e-13)
    np.testing.assert_allclose(SMALLEST.transposed_times(values), values @ A, atol=1e-13)
    np.testing.assert_allclose(A.sum(axis=1), np.sqrt(144 / 300))


@pytest.mark.parametrize("m", [1, 7, 60])
def test_every_measurement_is_in_exactly_one_row_of_the_sketch(m):
    data = Blur.simulate(12, 60)
    n = data.shape[0]
    marked = Blur(np.eye(n), np.eye(n)[[0] * n], np.zeros(n * n), np.arange(n) + 1.0)
    SA, Sy = marked.sketched(m, np.random.default_rng(1))
    S = SA[:, ::n]
    np.testing.assert_array_equal(np.abs(S).sum(axis=0), 1)
    np.testing.assert_allclose(Sy, S @ marked.y)
    np.testing.assert_allclose(
        data.sketched(m, np.random.default_rng(1))[0], S @ data.matrix(), atol=1e-13
    )


def test_the_problem_and_its_answer_against_an_svd():
    problem = picture.picture_problem(picture.TINY)
    U, sigma, Vt = np.linalg.svd(problem.A, full_matrices=False)
    answer = (sigma / (sigma**2 + problem.nu**2) * (problem.y @ U)) @ Vt
    np.testing.assert_allclose(problem.sigma, sigma, atol=1e-9)
    np.testing.assert_allclose(problem.U.T @ problem.U, np.eye(sigma.size), atol=1e-12)
    np.testing.assert_allclose(problem.solution, answer, atol=1e-7)
    assert problem.relative_error(picture.exact_answer(picture.TINY)) < 1e-16


def test_the_picture_is_a_choice_of_data_whatever_the_seed():
    class Tiny(ProblemSettings):
        picture_side = picture.TINY

    first, second = Tiny(data="picture", nu=0.1), Tiny(data="picture", seed=5)
    assert build(first).A is build(second).A
    assert (build(first).A.shape, build(first).nu) == ((first.n, first.d), 0.1)
    assert first.notes == (CREDIT,)


def test_a_stored_array_is_computed_once_and_survives_a_bad_cache(tmp_path, monkeypatch):
    folder, calls = tmp_path / "cache", []
    monkeypatch.setattr("sketchviz.lessons.common.stored.user_cache_path", lambda _: folder)

    def fetch():
        return stored("a", lambda: calls.append(1) or np.arange(500.0)).sum()

    assert (fetch(), fetch(), len(calls)) == (124_750, 124_750, 1)
    for length, zeros in ((3128, 1000), (1000, 0), (20, 0), (0, 0)):
        [file] = folder.iterdir()
        file.write_bytes(file.read_bytes()[:length] + bytes(zeros))
        assert fetch() == fetch() == 124_750
    folder = file / "cannot be a folder"
    assert (fetch(), len(calls)) == (124_750, 6)

    folder, resource = tmp_path / "full", pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, limits[1]))
    try:
        total = fetch()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (total, list(folder.iterdir())) == (124_750, [])
