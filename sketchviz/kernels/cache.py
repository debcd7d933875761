"""numba's cache of compiled code, made so that a damaged or unwritable one costs only time."""

import pickle
import zlib
from contextlib import suppress
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps


class _Checksummed(CompileResultCacheImpl):
    """Damaged machine code may still unpickle, and would then crash the process."""

    def reduce(self, compiled: Any) -> tuple[int, bytes]:
        content = dumps(super().reduce(compiled))
        return zlib.crc32(content), content

    def rebuild(self, context: Any, saved: tuple[int, bytes]) -> Any:
        checksum, content = saved
        if zlib.crc32(content) != checksum:
            raise ValueError("The compiled code is damaged.")
        return super().rebuild(context, pickle.loads(content))

    def get_filename_base(self, *parts: str) -> str:
        """Apart from the files of plain numba, whose format differs."""
        return f"checked-{super().get_filename_base(*parts)}"


class TolerantCache(FunctionCache):
    _impl_class = _Checksummed

    def load_overload(self, *which: Any) -> Any:
        try:
            return super().load_overload(*which)
        except Exception:  # unpickling damaged bytes can raise anything
            self.flush()
            return None

    def save_overload(self, *compiled: Any) -> None:
        try:
            super().save_overload(*compiled)
        except Exception:
            self.flush()  # the index is written first, and may now name a file of other code

    def flush(self) -> None:
        """Start an empty index."""
        with suppress(OSError):
            super().flush()
