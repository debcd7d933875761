"""SciPy's own BLAS and LAPACK, called so that other threads run meanwhile.

Its Python wrappers hold the GIL, so one large factorisation would freeze every other visitor's run.
They are used only for small arrays, and where SciPy's routines do not take 32-bit integers.
"""

import ctypes
import re
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy.linalg import blas, cython_blas, cython_lapack, lapack

from sketchviz.arrays import Array

_BRIEF_ENTRIES = 1 << 16  # below this the wrappers are quicker, and hold nobody up

_capsule_name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(
    ("PyCapsule_GetName", ctypes.pythonapi)
)
_capsule_pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


def add_gram(gram: Array, A: Array) -> None:
    """Add the upper triangle of AᵀA to `gram`, which has A's type and Fortran order."""
    assert gram.flags.f_contiguous and gram.dtype == A.dtype and gram.shape == 2 * A.shape[1:]
    across = not A.flags.c_contiguous
    stored = np.asfortranarray(A) if across else A.T
    name = "dsyrk" if A.dtype == np.float64 else "ssyrk"
    if _use_wrapper(A):
        getattr(blas, name)(1.0, stored, 1.0, gram, across, overwrite_c=True)
        return
    (n, d), one = A.shape, np.ones(1, A.dtype)
    _call(
        cython_blas,
        name,
        b"U",
        b"T" if across else b"N",
        d,
        n,
        one,
        stored,
        len(stored),
        one,
        gram,
        d,
    )


def product(A: np.ndarray, V: np.ndarray) -> Array:
    """AV in A's precision. NumPy's BLAS has threads of its own, which would collide with these."""
    across, V_across = A.flags.c_contiguous, V.flags.c_contiguous
    gemm = blas.sgemm if A.dtype == np.float32 else blas.dgemm
    return gemm(1.0, A.T if across else A, V.T if V_across else V, trans_a=across, trans_b=V_across)


def cholesky(gram: Array) -> Array | None:
    """R in the upper triangle, in place if it can be; None if `gram` is not positive definite."""
    name = "dpotrf" if gram.dtype == np.float64 else "spotrf"
    if _use_wrapper(gram):
        R, failed = getattr(lapack, name)(gram, overwrite_a=True, clean=False)
    else:
        R, failed = np.asfortranarray(gram), np.zeros(1, np.intc)
        _call(cython_lapack, name, b"U", len(R), R, len(R), failed)
    return None if failed else R


def divide(A: Array, R: np.ndarray) -> None:
    """Overwrite a contiguous A with AR⁻¹. It inverts R, which must be well conditioned."""
    inverse = np.asfortranarray(lapack.dtrtri(R)[0])
    assert A.flags.forc and A.dtype == np.float64
    across = A.flags.c_contiguous  # BLAS then sees Aᵀ, and forms R⁻ᵀAᵀ
    stored = A.T if across else A
    if _use_wrapper(A):
        blas.dtrmm(1.0, inverse, stored, side=not across, trans_a=across, overwrite_b=True)
        return
    form = (b"L", b"U", b"T", b"N") if across else (b"R", b"U", b"N", b"N")
    rows, columns = stored.shape
    _call(cython_blas, "dtrmm", *form, rows, columns, np.ones(1), inverse, len(R), stored, rows)


def householder(stack: Array, panel: int) -> Array:
    """LAPACK's QR: R in the upper triangle, in place if it can be."""
    if _use_wrapper(stack):
        return lapack.dgeqrf(stack, overwrite_a=True)[0]  # a fifth of a digit more accurate
    stack, (n, d) = np.asfortranarray(stack, np.float64), stack.shape
    (T, work), status = np.empty((2, panel * d)), np.zeros(1, np.intc)
    _call(cython_lapack, "dgeqrt", n, d, panel, stack, n, T, panel, work, status)
    return stack


def _use_wrapper(array: Array) -> bool:
    return array.size < _BRIEF_ENTRIES or not _takes_32_bit_integers()


@cache
def _takes_32_bit_integers() -> bool:
    """Each routine's C signature is the name of its capsule. Any type but `int` is not trusted."""
    try:
        capsules = cython_blas.__pyx_capi__["dsyrk"], cython_lapack.__pyx_capi__["dpotrf"]
    except (AttributeError, KeyError):
        return False
    return all(re.search(rb"char \*, int \*", _capsule_name(capsule)) for capsule in capsules)


def _call(module: Any, name: str, *arguments: bytes | int | np.ndarray) -> None:
    """Fortran takes every argument by its address."""
    held = [np.array([a], np.intc) if isinstance(a, int) else a for a in arguments]
    _routine(module, name, len(held))(*(a if isinstance(a, bytes) else a.ctypes.data for a in held))


@cache
def _routine(module: Any, name: str, arguments: int) -> Callable[..., None]:
    capsule = module.__pyx_capi__[name]
    address = _capsule_pointer(capsule, _capsule_name(capsule))
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(address)
