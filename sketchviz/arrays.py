"""Array types and the one rounding constant that every layer shares."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Seed = int | np.random.Generator | np.random.SeedSequence | None

EPSILON = float(np.finfo(np.float64).eps)
