"""Files to take home."""

import io

import numpy as np

from sketchviz.lessons.common import versions
from sketchviz.lessons.common.controls import Values
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.problems.dataset import Dataset

UPLOAD_FILE = "upload.npz"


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
