"""The files are read as scikit-learn's own loaders read them."""

import numpy as np
from sklearn.datasets import load_diabetes, load_digits

from sketchviz.problems.digits import digits
from sketchviz.problems.shipped import DIABETES_NAMES, diabetes


def test_diabetes():
    study, (A, y) = load_diabetes(scaled=False), diabetes()
    assert np.array_equal(A, study.data)
    assert np.array_equal(y, study.target)
    assert list(DIABETES_NAMES) == study.feature_names


def test_digits():
    known, (pixels, parity) = load_digits(), digits()
    assert np.array_equal(16 * pixels, known.data)
    assert np.array_equal(parity == 1, known.target % 2 == 0)
