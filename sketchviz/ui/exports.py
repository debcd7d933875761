"""Files to take home."""

import io

import numpy as np
from PIL import Image

from sketchviz.charts import Chart, standalone
from sketchviz.charts.spec import serialised
from sketchviz.lessons.common import versions
from sketchviz.lessons.common.controls import Values
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.problems.dataset import Dataset
from sketchviz.problems.picture import PHOTO_SIDE, Photo
from sketchviz.ui.drawing import Drawing

UPLOAD_FILE, PINNED_UPLOAD_FILE = "upload.npz", "pinned-upload.npz"
PHOTO_FILE = "photograph.png"


def _on_screen(drawing: Drawing, pin: Drawing | None) -> Chart:
    return drawing.chart.with_pinned(pin.chart) if pin else drawing.chart


def table(drawing: Drawing, pin: Drawing | None = None) -> bytes:
    return _on_screen(drawing, pin).to_csv().encode("utf-8-sig")


def page(drawing: Drawing, pin: Drawing | None = None, *, dark: bool, present: bool) -> str:
    settings = drawing.describe()
    if pin and (differences := pin.describe(against=drawing)):
        settings += f". Pinned: {differences}"
    return standalone.page(
        serialised(_on_screen(drawing, pin)),
        title=drawing.title,
        notes=drawing.notes,
        settings=settings,
        name=drawing.name,
        dark=dark,
        present=present,
    )


def script(lesson: Lesson, values: Values, pinned: Values | None = None) -> str:
    """Spells out every setting, so that it outlives a change of defaults."""
    view = values["view"]
    name, title = f"{lesson.name}-{view}.csv", lesson.tabs[view].title or lesson.title
    calls = f"chart = {_call(lesson, values, UPLOAD_FILE)}\n"
    if pinned:
        calls += f"pinned = {_call(lesson, pinned, PINNED_UPLOAD_FILE)}\n"
        calls += "chart = chart.with_pinned(pinned)\n"
    return (
        f'"""{title}\n\nRecomputes the chart and writes its numbers to {name}.\n'
        'Timings, and whatever is chosen by them, differ from run to run.\n"""\n\n'
        f"from pathlib import Path\n\nimport sketchviz\n\n{calls}"
        f'Path("{name}").write_text(chart.to_csv(), encoding="utf-8")\n'
        f'print("Wrote {name}")\n'
    )


def _call(lesson: Lesson, values: Values, upload_file: str) -> str:
    view = values["view"]
    arguments = [f'"{lesson.name}",', f'"{view}",', f"version={versions.CURRENT},"]
    for key in lesson.views[view].defaults:
        if values.get(key) is not None:
            about = "offered beside this script" if key == "photo" else lesson.by_key[key].label
            arguments.append(f"{key}={values[key]!r},  # {about}")
    if values.get("data") == UPLOAD and "upload" in lesson.views[view].defaults:
        arguments.append(f'upload="{upload_file}",  # offered beside this script')
    return "sketchviz.reproduce(\n" + "".join(f"    {line}\n" for line in arguments) + ")"


def png(photo: Photo) -> bytes:
    file = io.BytesIO()
    Image.frombytes("RGB", (PHOTO_SIDE, PHOTO_SIDE), photo.rgb).save(file, "PNG")
    return file.getvalue()


def arrays(data: Dataset) -> bytes:
    file = io.BytesIO()
    np.savez_compressed(file, A=data.dense(), y=data.y)
    return file.getvalue()
