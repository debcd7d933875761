"""Files to take home."""

import html
import io
import json
import re
from dataclasses import fields
from typing import Any

import numpy as np

from sketchviz.lessons.common.view import FORMAT_VERSION
from sketchviz.problems.dataset import Dataset
from sketchviz.ui.chart import plotly_script, static_text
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
        sentence=_from_markdown(sentence),
        settings=html.escape(settings),
        plotly=plotly_script().read_text(encoding="utf-8"),
        script=static_text("chart.js"),
        data=json.dumps({"spec": spec, "name": name}).replace("<", "\\u003c"),
    )


def script(lesson: Lesson, view: str, settings: Any) -> str:
    """Spells out every setting, so that it outlives a change of defaults."""
    arguments = [f'"{lesson.name}",', f'"{view}",', f"version={FORMAT_VERSION},"]
    for field in fields(settings):
        if field.name in lesson.by_key:
            label = lesson.by_key[field.name].label
            arguments.append(f"{field.name}={getattr(settings, field.name)!r},  # {label}")
    if getattr(settings, "upload", None):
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


def _from_markdown(sentence: str) -> str:
    """Sentences use only bold type and formulas as simple as $d_e$."""
    text = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", html.escape(sentence, quote=False))
    text = re.sub(
        r"\$(.+?)\$", lambda formula: re.sub(r"_\{?(\\?\w+)\}?", r"<sub>\1</sub>", formula[1]), text
    )
    return text.replace("\\lambda", "λ")
