"""Arrays that take seconds to compute, kept in the user's cache folder between starts."""

import contextlib
import os
from collections.abc import Callable
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

from sketchviz.arrays import Array


def stored(name: str, compute: Callable[[], Array]) -> Array:
    """Read-only. A file that is damaged or cannot be written costs only the time to compute."""
    path = user_cache_path("sketchviz") / f"{name}.npy"
    with contextlib.suppress(OSError, ValueError, EOFError):
        return _mapped(path)
    array = compute()
    array.flags.writeable = False
    draft = path.with_suffix(f".{os.getpid()}.npy")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        np.save(draft, array)
        return _mapped(draft.replace(path))
    except OSError:
        with contextlib.suppress(OSError):
            draft.unlink()
        return array


def _mapped(path: Path) -> Array:
    """The system reads only the parts in use, and may drop them again when memory is short."""
    return np.asarray(np.load(path, mmap_mode="r"))
