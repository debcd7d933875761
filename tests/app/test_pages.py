"""Every page, through AppTest."""

import re

import plotly.graph_objects as go
import pytest

from sketchviz.charts.plot import figure
from sketchviz.ui.controls import Choice, Toggle
from tests.pages import NAMES, lesson

LESSONS = [name for name in NAMES if name != "start"]


def shown_chart(app):
    shown = app.session_state["stage"].shown
    return shown.chart if shown else None


def assert_drawn(app):
    assert not app.warning, app.warning[0].value
    chart = shown_chart(app)
    assert chart.sentence in [markdown.value for markdown in app.markdown]
    assert not re.search(r"\b(nan|inf|None|undefined)\b", chart.sentence), chart.sentence
    return chart


def settings_that_show(page, control):
    """The first settings found under which `control` has an effect."""
    switches = [c for c in page.controls if isinstance(c, Choice | Toggle) and c is not control]
    changes = [{}, *({c.key: value} for c in switches for value in c.extremes())]
    for change in changes:
        for view in page.views:
            values = {"view": view, **change}
            if control in page.applicable(page.defaults | values):
                return values
    pytest.fail(f"{control.key} is never shown")


@pytest.mark.parametrize(("name", "view"), [(n, v) for n in NAMES for v in lesson(n).views])
def test_view_opens_calm_and_drawn(visit, name, view):
    page = lesson(name)
    chart = assert_drawn(visit(name, view=view))
    assert 1 <= len(chart.panels) <= 2
    for panel in chart.panels:
        go.Figure(figure(panel))  # Plotly rejects any property it does not know
    assert len(chart.to_csv().splitlines()) > 2
    shown = page.applicable(page.defaults | {"view": view})
    assert len([control for control in shown if control.key in page.main[view]]) <= 5
    own = page.views[view].defaults
    assert {key: own[key] for key in own if key in page.defaults}.items() <= page.defaults.items()


@pytest.mark.parametrize(("name", "key"), [(n, c.key) for n in NAMES for c in lesson(n).controls])
def test_control_at_its_extremes(visit, name, key):
    page = lesson(name)
    control = page.by_key[key]
    base = settings_that_show(page, control)
    for value in control.extremes():
        app = visit(name, **base | {key: value})
        assert app.session_state["current_page"].values[key] == value
        if app.warning:  # nothing chosen or nothing readable: explained in words
            assert value in ((), "", "0", "not a number"), app.warning[0].value
            assert "could not be computed" not in app.warning[0].value
        else:
            assert_drawn(app)


@pytest.mark.parametrize("name", LESSONS)
def test_presets_run_and_explain_themselves(visit, name):
    app = visit(name)
    assert lesson(name).presets
    for k, preset in enumerate(lesson(name).presets):
        app.button(f"preset.{k}").click().run()
        assert not app.exception
        assert_drawn(app)
        assert any(preset.note in markdown.value for markdown in app.markdown)


@pytest.mark.parametrize("name", LESSONS)
def test_answers_hide_until_a_guess(visit, name):
    app = visit(name)
    assert 1 <= len(lesson(name).questions) <= 2
    for k, question in enumerate(lesson(name).questions):
        assert not any(question.why in markdown.value for markdown in app.markdown)
        app.radio(f"{name}.question.{k}").set_value(question.answer).run()
        assert any(f"**Right.** {question.why}" == markdown.value for markdown in app.markdown)
        app.button(f"{name}.question.{k}.show").click().run()
        assert question.values.items() <= app.session_state["current_page"].values.items()
        assert_drawn(app)


@pytest.mark.parametrize("name", LESSONS)
def test_challenge_starts_unmet_and_can_be_won(visit, name):
    challenge = lesson(name).challenge
    app = visit(name).button("challenge").click().run()
    assert any("Not yet" in info.value for info in app.info)
    assert set(challenge.solution) <= set(challenge.free)
    app.session_state["current_page"].values.update(challenge.solution)
    assert "Challenge met" in app.run().success[0].value


@pytest.mark.parametrize("name", NAMES)
def test_declared_values_survive_a_link(name):
    page = lesson(name)
    declared = [page.defaults, *(item.values for item in (*page.presets, *page.questions))]
    declared += [page.challenge.values, page.challenge.solution] if page.challenge else []
    for values in declared:
        for key, value in values.items():
            control = page.by_key[key]
            assert control.parse(control.spell(value)) == value, key
