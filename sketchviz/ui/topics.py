"""The topics page in the app."""

from functools import cache

from streamlit.components import v2

from sketchviz.charts.reading import maths_font, reading_css
from sketchviz.charts.standalone import joined
from sketchviz.lessons.common.topics import topics_html
from sketchviz.ui import course, plotly_files, state


@cache
def _html() -> str:
    return topics_html(lambda name, query: f"{'./' if name == 'start' else name}?{query}")


def show() -> None:
    course.require_navigation()
    state.leave()
    mount = v2.component(
        "sketchviz_topics",
        js=joined("topics_component.js"),
        css=reading_css("topics.css")
        + "[data-testid='stMainBlockContainer'] { padding: 4rem 1rem; }",
        isolate_styles=False,
    )
    data = {"html": _html(), "fontUrl": plotly_files.served("font", maths_font())}
    course.follow(mount(key="topics", data=data, on_go_change=lambda: None).go)
