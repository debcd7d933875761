"""Every file of the site, by its relative path."""

import html
import json
import platform
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from sketchviz.charts.reading import maths_font, reading_css
from sketchviz.charts.standalone import joined, plotly_script
from sketchviz.lessons.common import contents, guide
from sketchviz.lessons.common.topics import topics_html
from sketchviz.problems.picture import Photo
from sketchviz.website import notebooks

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title} · sketchviz</title>
<link rel="stylesheet" href="assets/site.css">
<header class="sv-header"><a class="sv-name-link" href="index.html">sketchviz</a>
<details><summary>Course</summary><nav aria-label="Lessons">{lessons}</nav></details>
<a href="{playground}">Playground</a> <a href="topics.html">Topics</a>
<a href="homework.html">Homework</a></header>
<main>{main}</main>
<script src="assets/site.js"></script>
<script>sketchviz.start({about});</script>
</html>
"""
_GETTING_PYTHON = """<h2 id="app">The playground, Explore and your own data</h2>
<p>These compute as you go, so they need Python 3.11 or later, as the homework does. Get the
sketchviz project from your lecturer. In its folder, run <code>pip install .</code> and then
<code>sketchviz</code>.</p>"""
_LICENCES = """sketchviz and plotly.js are under the MIT licence.
STIX Two Math is by the STIX Fonts Project Authors, under the SIL Open Font License 1.1.
"""


def site_files(
    app: str | None, photo: Photo | None, report: Callable[[str], None]
) -> Iterator[tuple[str, bytes]]:
    """`app` is the address of a running app. `report` hears what is being computed."""
    about = {"app": app, "recordedOn": f"one core of {_processor()}"}

    def page(title: str, main: str, **more: Any) -> bytes:
        links = (f'<a href="{_file(n)}">{contents.title(n)}</a>' for n in contents.LESSONS)
        return _PAGE.format(
            title=title,
            lessons="".join(links),
            playground=html.escape(f"{app}playground") if app else "homework.html#app",
            main=main and f'<div class="sv-topics">{main}</div>',
            about=json.dumps(about | more).replace("<", "\\u003c"),
        ).encode()

    for place, name in enumerate(contents.LESSONS, 1):
        lesson, steps = contents.read(name)
        report(f"Lesson {place} of {len(contents.LESSONS)}: {name}")
        computed = (step for _, step in guide.compute(steps, photo=photo) if step)
        for number, step in enumerate(computed, 1):
            # Scripts, since a page opened from a file may not fetch.
            bundle = guide.bundle({number: guide.step_spec(lesson, step)})
            yield f"steps/{name}-{number}.js", f"sketchviz.add({bundle});".encode()
        yield _file(name), page(contents.title(name), "", outline=guide.outline(name, steps))

    yield "topics.html", page("Topics", topics_html(lambda name, query: f"{_file(name)}?{query}"))
    yield "homework.html", page("Homework", _homework_html())
    for solved in notebooks.SOLVED:
        yield f"homework/{solved.name}", notebooks.for_students(solved).encode()
    yield "assets/site.js", _classic_script("site.js").encode()
    yield (
        "assets/site.css",
        reading_css("chart.css", "guide.css", "topics.css", "site.css").encode(),
    )
    yield "assets/plotly.min.js", plotly_script().read_bytes()
    yield "assets/maths.ttf", maths_font().read_bytes()
    yield "assets/licences.txt", _LICENCES.encode()


def _file(lesson: str) -> str:
    return "index.html" if lesson == "start" else f"{lesson}.html"


def _homework_html() -> str:
    items = "".join(
        f'<li><a href="homework/{path.name}" download>{notebooks.title(path)}</a></li>'
        for path in notebooks.SOLVED
    )
    return (
        "<h1>Homework</h1><p>One Jupyter notebook for each lecture. You write a method, run its "
        f"check, and see it beside the built-in ones.</p><ul>{items}</ul>{_GETTING_PYTHON}"
    )


def _classic_script(entry: str) -> str:
    """A browser refuses to load modules from a file."""
    source = re.sub(r"^export ", "", joined(entry), flags=re.MULTILINE)
    return f'(() => {{\n"use strict";\n{source}\n}})();\n'


def _processor() -> str:
    name = platform.processor() or platform.machine()
    with suppress(OSError):  # Linux names its processor only here
        found = re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text())
        name = found[1] if found else name
    return html.escape(f"the exporting machine ({name})")
