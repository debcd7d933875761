"""Files to take home."""

import html
import io
import json

import numpy as np

from sketchviz.charts.text import to_html
from sketchviz.lessons.common import versions
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.problems.dataset import Dataset
from sketchviz.ui.chart import plotly_script, static_text
from sketchviz.ui.controls import Values
from sketchviz.ui.lesson import Lesson

UPLOAD_FILE = "upload.npz"

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; font-family: system-ui, sans-serif; }}
main {{ max-width: 1200px; margin: auto; }}
{css}
</style>
<main>
<h1>{title}</h1>
<div id="chart"></div>
<p>{sentence}</p>
<p><small>{settings}</small></p>
</main>
<script>{plotly}</script>
<script type="module">
{script}
render({{ data: {data}, parentElement: document.getElementById("chart") }});
</script>
</html>
"""


def interactive_html(title: str, spec: str, sentence: str, settings: str, name: str) -> str:
    """The chart with its player, in one file that needs no network."""
    return _PAGE.format(
        title=html.escape(title),
        css=static_text("chart.css"),
        sentence=to_html(sentence),
        settings=html.escape(settings),
        plotly=plotly_script().read_text(encoding="utf-8"),
        script=static_text("chart.js"),
        data=json.dumps({"spec": spec, "name": name}).replace("<", "\\u003c"),
    )


def script(lesson: Lesson, values: Values) -> str:
    """Spells out every setting, so that it outlives a change of defaults."""
    view = values["view"]
    arguments = [f'"{lesson.name}",', f'"{view}",', f"version={versions.CURRENT},"]
    for key in lesson.views[view].defaults:
        if values.get(key) is not None:
            arguments.append(f"{key}={values[key]!r},  # {lesson.by_key[key].label}")
    if values.get("data") == UPLOAD and "upload" in lesson.views[view].defaults:
        arguments.append(f'upload="{UPLOAD_FILE}",  # offered beside this script')
    body = "".join(f"    {argument}\n" for argument in arguments)
    name = f"{lesson.name}-{view}.csv"
    return (
        f'"""{lesson.title}\n\nRecomputes the chart and writes its numbers to {name}.\n'
        'Timings, and whatever is chosen by them, differ from run to run.\n"""\n\n'
        "from pathlib import Path\n\nimport sketchviz\n\n"
        f"chart = sketchviz.reproduce(\n{body})\n"
        f'Path("{name}").write_text(chart.to_csv(), encoding="utf-8")\n'
        f'print("Wrote {name}")\n'
    )


def arrays(data: Dataset) -> bytes:
    file = io.BytesIO()
    np.savez_compressed(file, A=data.dense(), y=data.y)
    return file.getvalue()
