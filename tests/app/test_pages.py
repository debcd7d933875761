"""Every page, through AppTest."""

import re

import pytest

from sketchviz.charts.text import to_markdown
from tests.pages import NAMES, VIEWS, lesson, opening_results
from tests.statements import ChallengeCheck, statements

LESSONS = [name for name in NAMES if name != "start"]


def assert_drawn(app):
    assert not app.exception
    assert not app.warning, app.warning[0].value
    assert app.session_state["stage"].complete
    return app.session_state["stage"].shown.chart


def shown_words(app):
    return [markdown.value for markdown in app.markdown]


@pytest.mark.parametrize(("name", "view"), VIEWS)
def test_view_opens_calm_and_drawn(visit, name, view):
    page, app = lesson(name), visit(name, view=view)
    chart, tab = assert_drawn(app), page.tabs[view]
    job = app.session_state["stage"].job
    opening_results[job.view.run, job.settings] = job.drawn.result  # saves other tests the run
    assert len(app.session_state["stage"].shown.drawn.spec) < 1_000_000
    table = chart.to_csv()
    assert len(table.splitlines()) > 2
    assert (tab.title or page.title).endswith("?")
    assert len(re.findall(r"[.?!](?:\*\*)?(?: |$)", tab.intro)) <= 3
    first_screen = " ".join(
        [tab.label, tab.intro, chart.sentence, *(p.title for p in chart.panels)]
    )
    assert not re.search(r"\$|\b(Theorem|Thm|Lemma|Corollary) \d", first_screen)
    shown = page.applicable(page.filled({"view": view}))
    assert len([c for c in shown if c.key in tab.main and c.key != page.views[view].swept]) <= 5
    in_sight = {widget.label for widget in [*app.selectbox, *app.multiselect]}
    assert {c.label for c in shown if re.fullmatch("sketch(es)?|methods?", c.key)} <= in_sight
    assert len(chart.with_pinned(chart).to_csv()) > len(table), "Pin shows nothing"


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_few_tabs(name):
    page = lesson(name)
    assert set(page.tabs) == set(page.views)
    assert 1 <= sum(not tab.from_paper for tab in page.tabs.values()) <= 3


@pytest.mark.parametrize("name", LESSONS)
def test_exercises_work_on_the_page(visit, name):
    """Whether their words are true is for the tests of statements."""
    tab = next(iter(lesson(name).tabs.values()))
    if tab.presets:
        app = visit(name).button("preset.0").click().run()
        assert_drawn(app)
        assert any(to_markdown(tab.presets[0].note) in words for words in shown_words(app))

    view, check = next(
        (view, check)
        for view in lesson(name).tabs
        for check in statements(name, view, ChallengeCheck)
        if not check.timed
    )
    app = visit(name, view=view).button("challenge").click().run()
    assert any("Not yet" in info.value for info in app.info)
    for key, value in check.solution.items():
        app.session_state["current_page"].set(key, value)
    assert "Challenge met" in app.run().success[0].value


@pytest.mark.parametrize("name", [name for name in NAMES if lesson(name).algorithms])
def test_the_algorithm_shows_the_packages_own_source(visit, name):
    app = visit(name)
    assert not app.code
    app.session_state[f"{name}.algorithm"] = True
    function = lesson(name).algorithms[0].functions[0]
    assert f"def {function.__name__}(" in app.run().code[0].value


@pytest.mark.parametrize("name", NAMES)
def test_declared_values_survive_a_link(name):
    page = lesson(name)
    for view, tab in page.tabs.items():
        declared = [
            page.filled({"view": view}),
            *(x.values for x in tab.presets),
        ]
        declared += [tab.challenge.values] if tab.challenge else []
        declared += [check.solution for check in statements(name, view, ChallengeCheck)]
        for values in declared:
            for key, value in values.items():
                control = page.by_key[key]
                assert value is None or control.parse(control.spell(value)) == value, key
