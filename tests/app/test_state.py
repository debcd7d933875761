"""Links, pins and jobs."""

import threading
from dataclasses import dataclass

import pytest

from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.ui import jobs, links
from sketchviz.ui.file_choices import Form
from tests.pages import lesson


def values(app):
    return app.session_state["current_page"].values


def test_a_control_writes_the_url_and_reset_clears_it(visit):
    app = visit("spectrum", d=32)
    app.selectbox("spectrum.sketch.0").set_value("srht").run()
    assert app.query_params["sketch"] in ("srht", ["srht"])
    app.button("reset").click().run()
    assert values(app) == lesson("spectrum").defaults
    assert not app.query_params


def test_late_reports_from_widgets_that_a_preset_took_away_are_ignored(visit):
    app = visit("solver_race", n=512, d=32, decay=0.8)
    state = app.session_state["current_page"]
    state.values.update(data="polynomial", decay=0.95)  # replaces one widget and hides the other
    state.widget_key("data")
    state.report("data", "solver_race.data.0", "exponential")
    state.report("decay", "solver_race.decay.0", 0.8)
    assert (state.values["data"], state.values["decay"]) == ("polynomial", 0.95)


def test_new_draw_changes_only_the_seed(visit):
    app = visit("spectrum", d=32)
    before = dict(values(app))
    app.button("new_draw").click().run()
    assert [key for key in before if values(app)[key] != before[key]] == ["seed"]


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("d", "inf"),
        ("d", "nan"),
        ("d", "12.5"),
        ("d", "1e9"),
        ("seed", "-1"),
        ("sketch", "Gaussian"),
        ("view", ""),
        ("v", "2"),
        ("present", "yes"),
        ("hide", "nothing"),
        ("colour", "`**red**`"),
    ],
)
def test_a_mangled_link_opens_on_defaults_and_says_so(visit, key, text):
    app = visit("spectrum", {"n": "512", key: text})
    assert values(app) == lesson("spectrum").defaults | {"n": 512}
    assert f"{key}={text}" in app.warning[0].value


def test_a_complete_link_outlives_new_defaults():
    page = lesson("solver_race")
    link = links.Link(page.defaults | {"nu": 0.0123}, present=True, hidden=("m",))
    query = links.write(page, link, complete=True)
    assert set(query) == {"v", "present", "hide", *page.by_key}
    assert links.read(page, query) == link


def test_hidden_controls_stay_fixed(visit):
    app = visit("spectrum", {"hide": "d,seed"}, d=32)
    assert not [slider for slider in app.select_slider if slider.label == "Columns d"]
    assert "New draw" not in [button.label for button in app.button]
    assert not {"preset.0", "challenge"} & {button.key for button in app.button}
    assert values(app.button("reset").click().run())["d"] == 32


def test_a_pin_keeps_the_earlier_curves(visit):
    app = visit("solver_race", n=512, d=32, m=64, methods=("pcg",))
    first = app.session_state["stage"].shown.chart
    app.button("pin").click().run()
    app.select_slider("solver_race.m.0").set_value("128").run()
    pinned, _ = app.session_state["current_page"].pins["race"]
    both = app.session_state["stage"].shown.chart.with_pinned(pinned).panels[0].series
    assert list(both[0].y) == list(first.panels[0].series[0].y)
    assert [series.name for series in both[:2]] == ["PCG (pinned)", "PCG"]
    assert len(both[1].y) < len(both[0].y)
    assert any("Sketch size m: 64" in caption.value for caption in app.caption)


def test_changing_a_fixed_setting_pauses_the_challenge(visit):
    app = visit("adaptive_size").button("challenge").click().run()
    values(app).update(rho=0.5, nu=1.0)
    assert "paused" in app.run().info[0].value


@dataclass(frozen=True)
class Endless:
    started: threading.Event


def endless(settings):
    while True:
        settings.started.set()
        yield Progress(0.5)


def test_a_job_is_shared_and_stops_when_the_last_visitor_leaves():
    view, settings = View(Endless, endless, None), Endless(threading.Event())
    job = jobs.watch(view, settings, "first")
    assert jobs.watch(view, settings, "second") is job
    job.release("first")
    settings.started.clear()
    assert settings.started.wait(30)
    job.release("second")
    assert job.ended.wait(30)
    assert job.abandoned


def test_a_job_stops_when_nobody_asks_after_it(monkeypatch):
    monkeypatch.setattr(jobs, "ABANDONED_SECONDS", 0.05)
    job = jobs.watch(View(Endless, endless, None), Endless(threading.Event()), "gone")
    assert job.ended.wait(30)


def test_a_pin_at_another_nu_stays_where_it_was():
    view = lesson("effective_dimension").views["weights"]
    before, after = (view.draw(view.run(view.settings(nu=nu))) for nu in (1e-2, 1e-4))
    ghost, live = after.with_pinned(before).panels[0].series
    assert list(ghost.y) == list(before.opening(before.panels[0].series[0].y))
    assert sum(ghost.y) < sum(after.opening(live.y))


def test_a_reading_option_keeps_the_chosen_columns():
    form = Form({"main": b"price,id,size\n1,7,2\n2,8,5\n4,9,6\n"})
    form.refresh(reread=True)
    form.choices |= {"target": 0, "--drop": [1], "--ignore-rows": "2"}
    data = form.refresh(reread=True)
    assert (data.names, data.y.tolist()) == (("size",), [2, 4])
