"""Someone's own data, ready to fit."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array


@dataclass(frozen=True)
class Dataset:
    """Compared and hashed by a digest of its content, so that it can be part of a cache key."""

    A: Array | sparse.csr_array = field(compare=False, repr=False)
    y: Array = field(compare=False, repr=False)
    names: tuple[str, ...] = field(repr=False)
    digest: str

    @classmethod
    def of(cls, A: Array | sparse.csr_array, y: Array, names: Sequence[str]) -> Dataset:
        digest = hashlib.sha256(repr(A.shape).encode())
        for part in (y, *([A] if isinstance(A, np.ndarray) else [A.data, A.indices, A.indptr])):
            digest.update(np.ascontiguousarray(part).data)
        return cls(A, y, tuple(names), digest.hexdigest())

    def dense(self) -> Array:
        return self.A if isinstance(self.A, np.ndarray) else self.A.toarray()
