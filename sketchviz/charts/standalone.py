"""The chart's browser code, and a chart as a page that needs no network."""

import html
import json
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from sketchviz.charts.text import to_html

_BROWSER = Path(__file__).parent / "browser"
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(.+)";\n', re.MULTILINE)
_THEMES = {
    False: "color-scheme: only light; color: #1f2430; background: #fff;",
    True: "color-scheme: only dark; color: #f0f2f6; background: #0e1117;",
}
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
:root {{ {theme} }}
main {{ font-family: system-ui, sans-serif; max-width: {width}; margin: auto; }}
h1 {{ font-size: {heading_size}; }}
{css}
</style>
<main>
{heading}
<div id="chart"></div>
{footnote}
</main>
<script>{plotly}</script>
<script type="module">
{script}
new Chart(document.getElementById("chart")).update({spec}, {props});
</script>
</html>
"""


@cache
def browser_text(name: str) -> str:
    return (_BROWSER / name).read_text(encoding="utf-8")


@cache
def joined(entry: str) -> str:
    """A module with all that it imports, as one module. Their top-level names must differ."""
    sources: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in sources:
            for imported in _IMPORT.findall(browser_text(name)):
                add(imported)
            sources[name] = _IMPORT.sub("", browser_text(name))

    add(entry)
    return "\n".join(sources.values())


@cache
def plotly_script() -> Path:
    """The copy inside the plotly package, found without the cost of importing it."""
    spec = find_spec("plotly")
    assert spec and spec.origin
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"


def page(
    spec: str,
    *,
    title: str = "",
    notes: str = "",
    settings: str = "",
    name: str = "chart",
    dark: bool = False,
    present: bool = False,
) -> str:
    """One file, in the theme given whatever its viewer's. `present` sets a projector's type.

    `notes` and `settings` stand under the chart, and `title` and `notes` on a saved image too.
    """
    chart = json.loads(spec)
    props = {"name": name, "frame": chart["player"]["start"] if chart["player"] else None}
    props |= {"present": present, "title": title, "notes": to_html(notes)}
    needs_plotly = any("traces" in panel for panel in chart["panels"])
    return _PAGE.format(
        title=html.escape(title or name),
        heading=f"<h1>{html.escape(title)}</h1>" if title else "",
        footnote="".join(f"<p><small>{to_html(w)}</small></p>" for w in (notes, settings) if w),
        theme=_THEMES[dark],
        width="none" if present else "1200px",
        heading_size="1.8rem" if present else "1.4rem",
        css=browser_text("chart.css"),
        plotly=plotly_script().read_text(encoding="utf-8") if needs_plotly else "",
        script=joined("chart.js"),
        spec=_in_script(spec),
        props=_in_script(props),
    )


def framed(whole_page: str, rows: int = 1) -> str:
    """For a notebook, where a frame keeps the chart's scripts and styles to itself."""
    source = whole_page.replace("&", "&amp;").replace('"', "&quot;")
    style = f"width:100%;height:{280 * (1 + rows)}px;border:0"
    return f'<iframe title="Chart" style="{style}" srcdoc="{source}"></iframe>'


def _in_script(value: object) -> str:
    return json.dumps(value).replace("<", "\\u003c")
