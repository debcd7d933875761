"""Where a browser finds Plotly.

Streamlit would compress its 5 MB anew for each visitor, so a compressed copy is made once.
"""

import gzip
import zlib
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from streamlit.components import v1

from sketchviz.charts.standalone import plotly_script


def urls() -> dict[str, str]:
    """The plain script and, once it is ready, the compressed one."""
    found = {"plain": served("plotly", plotly_script())}
    packing = _packing()
    if packing.done() and not packing.exception():
        _, file, version = packing.result()
        if file.exists():
            found["packed"] = f"{served('packed', file)}?v={version}"
    return found


def served(name: str, file: Path) -> str:
    # Declaring a component is the one way to have Streamlit serve a folder outside the app.
    folder = v1.declare_component(name, path=file.parent)
    # Relative, so that it holds under any base path: every page is one level deep.
    return f"component/{folder.name}/{file.name}"


@cache
def _packing() -> Future[tuple[TemporaryDirectory[str], Path, int]]:
    def pack() -> tuple[TemporaryDirectory[str], Path, int]:
        folder, script = TemporaryDirectory(prefix="sketchviz-"), plotly_script().read_bytes()
        file = Path(folder.name) / "plotly.min.js.gz"
        file.write_bytes(gzip.compress(script, 6))
        return folder, file, zlib.crc32(script)  # the folder lasts as long as it is referred to

    return ThreadPoolExecutor(1).submit(pack)
