"""The manual's examples run, and what it points to exists."""

import pkgutil
import re

import pytest

from sketchviz.lessons.common.contents import LESSONS
from sketchviz.ui.course import page_names
from tests.pages import NAMES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_library_examples_run():
    examples = re.findall(r"```python\n(.*?)```", text("library.md"), re.DOTALL)
    assert len(examples) >= 7
    exec("\n".join(examples), {})


def test_methods_table_names_real_functions_and_tests():
    rows = [line.split(" | ") for line in text("methods.md").splitlines() if "::test_" in line]
    assert len(rows) > 50
    for _, function, _, tests, _ in rows:
        pkgutil.resolve_name("sketchviz." + function.split("`")[1])
        source = (ROOT / "tests" / tests.split("`")[1].split("::")[0]).read_text(encoding="utf-8")
        assert all(f"def {name}(" in source for name in re.findall(r"::(\w+)", tests)), tests


def test_teaching_links_to_every_lesson_in_order():
    found = re.findall(r"\(http://localhost:8501/(\w*)\)", text("teaching.md"))
    assert [name or "start" for name in found] == LESSONS


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_resolve(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_course_lists_every_page():
    assert sorted(page_names()) == NAMES
