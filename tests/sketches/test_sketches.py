import numpy as np
import pytest
from scipy import sparse

from sketchviz import apply_sketch
from sketchviz.lessons.common.embedding import eigenvalues, sketched_basis
from sketchviz.matrices import DenseMatrix
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.hashing import dealt_countsketch
from sketchviz.sketches.orthogonal import random_frame
from sketchviz.sketches.protocol import SketchOptions


def drawing(kind, A):
    rng = np.random.default_rng(0)
    if kind == "dealt":
        return lambda m: dealt_countsketch(np.linalg.norm(A, axis=1), m, rng)
    return SKETCHES[kind].prepare(DenseMatrix(A), SketchOptions(nu=1.0), rng)


@pytest.mark.parametrize("kind", [*SKETCHES, "dealt"])
def test_unbiased_and_within_its_stretch(kind):
    n, trials = 11, 1500
    draw = drawing(kind, np.random.default_rng(1).standard_normal((n, 5)))
    grams = []
    for _ in range(trials):
        sketch = draw(6)
        S = sketch.apply(np.eye(n))
        grams.append(S.T @ S)
        assert np.linalg.eigvalsh(grams[-1])[-1] <= sketch.squared_norm_bound * (1 + 1e-12)
    standard_error = np.std(grams, axis=0) / np.sqrt(trials)
    assert (np.abs(np.mean(grams, axis=0) - np.eye(n)) <= 4.5 * standard_error + 1e-12).all()


@pytest.mark.parametrize("kind", SKETCHES)
def test_storage_does_not_change_the_sketch(kind):
    A = sparse.random_array((90, 7), density=0.5, rng=0).toarray()
    expected = apply_sketch(kind, A, 20, rng=3)
    assert expected.shape == (20, 7)
    for form in (
        np.asfortranarray(A),
        sparse.csc_matrix(A),
        A.tolist(),
        np.repeat(A, 2, 1)[:, ::2],
    ):
        np.testing.assert_allclose(apply_sketch(kind, form, 20, rng=3), expected, atol=1e-12)


@pytest.mark.parametrize("kind", ["haar", "srht"])
def test_orthogonal_rows(kind):
    S = apply_sketch(kind, np.eye(64), 20, rng=0)
    np.testing.assert_allclose(S @ S.T, 64 / 20 * np.eye(20), atol=1e-12)


@pytest.mark.parametrize(("nonzeros", "m"), [(1, 10), (3, 10), (10, 10), (8, 4)])
def test_sjlt_columns(nonzeros, m):
    S = apply_sketch("sjlt", np.eye(200), m, rng=0, nonzeros=nonzeros)
    s = min(nonzeros, m)
    assert ((S != 0).sum(axis=0) == s).all()
    np.testing.assert_allclose(np.abs(S[S != 0]), s**-0.5)


@pytest.mark.parametrize(("kind", "m"), [("gaussian", 30), ("haar", 30), ("haar", 55)])
def test_shortcut_has_the_spectrum_of_the_real_sketch(kind, m):
    rng = np.random.default_rng(0)
    U = random_frame(60, 10, rng)
    short = np.array([eigenvalues(sketched_basis(kind, U, m, rng)) for _ in range(400)])
    real = np.array([eigenvalues(apply_sketch(kind, U, m, rng)) for _ in range(400)])
    standard_error = np.sqrt((short.var(axis=0) + real.var(axis=0)) / 400)
    assert (np.abs(short.mean(axis=0) - real.mean(axis=0)) <= 4 * standard_error + 1e-12).all()


@pytest.mark.parametrize("kind", SKETCHES)
@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_non_finite_input_is_refused(kind, bad):
    A = np.ones((40, 3))
    A[7, 1] = bad
    with pytest.raises(ValueError, match="A holds NaN or infinity"):
        apply_sketch(kind, A, 2, rng=0)


@pytest.mark.parametrize(
    ("kind", "m", "named"),
    [("fourier", 2, "kind"), ("gaussian", 0, "m"), ("haar", 9, "m"), ("srht", 9, "m")],
)
def test_bad_arguments_are_named(kind, m, named):
    with pytest.raises(ValueError, match=f"^{named} must"):
        apply_sketch(kind, np.ones((8, 2)), m)
