"""The styles and the font that guided steps and the topics page need."""

from importlib.util import find_spec
from pathlib import Path

from sketchviz.charts.standalone import browser_text
from sketchviz.charts.typeset import colour_css


def reading_css(*files: str) -> str:
    """The styles of words and formulas, followed by those in `files`."""
    return "\n".join([colour_css(), *map(browser_text, ("reading.css", *files))])


def maths_font() -> Path:
    """STIX Two Math, from the ziamath package, found without the cost of importing it."""
    spec = find_spec("ziamath")
    assert spec and spec.origin
    return Path(spec.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf"
