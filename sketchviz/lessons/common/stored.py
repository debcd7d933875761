"""Arrays that take seconds to compute, kept in the user's cache folder between starts."""

import os
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

from sketchviz.arrays import Array


def stored(name: str, compute: Callable[[], Array]) -> Array:
    """Read-only. A file that is damaged or cannot be written costs only the time to compute.

    Each file's name ends in the checksum of its bytes.
    """
    folder = user_cache_path("sketchviz")
    with suppress(OSError):
        for path in folder.glob(f"{name}.*npy"):
            if path.name == f"{name}.{_checksum(path)}.npy":
                return _mapped(path)
            path.unlink()
    array = compute()
    array.flags.writeable = False
    draft = folder / f"draft-{os.getpid()}-{name}.npy"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        np.save(draft, array)
        # NumPy can miss a failed write of its last buffer, and mapping a short file does not.
        _mapped(draft)
        return _mapped(draft.replace(folder / f"{name}.{_checksum(draft)}.npy"))
    except (OSError, ValueError):
        with suppress(OSError):
            draft.unlink()
        return array


def _checksum(path: Path) -> str:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    return f"{checksum:08x}"


def _mapped(path: Path) -> Array:
    """The system reads only the parts in use, and may drop them again when memory is short."""
    return np.asarray(np.load(path, mmap_mode="r"))
