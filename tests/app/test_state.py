"""One state: controls, the player, links, pins and challenges."""

import csv
import io
import threading
from dataclasses import replace

import numpy as np
import pytest
from streamlit.runtime.scriptrunner import ScriptRunContext

from sketchviz.problems.dataset import Dataset
from sketchviz.problems.picture import CREDIT
from sketchviz.ui import exports, links, stage
from sketchviz.ui import state as page_state
from sketchviz.ui.file_choices import Form
from tests.app.test_stored import run_script, untimed_columns
from tests.pages import chart, lesson


def state(app):
    return app.session_state["current_page"]


def address(app):
    return {
        key: text if isinstance(text, str) else text[-1] for key, text in app.query_params.items()
    }


def on_screen(app):
    return app.session_state["stage"].shown.chart


def words(app):
    return " ".join(part.value for part in [*app.markdown, *app.caption, *app.warning])


def send(app, query, monkeypatch, *, back):
    """A request with this address, from the browser's Back button or not."""
    app.query_params.clear()
    app.query_params.update(query)
    with monkeypatch.context() as patch:
        patch.setattr(page_state, "_went_back", lambda: back)
        return app.run()


def upload(app, column=0):
    A = np.random.default_rng(0).standard_normal((30, 4))
    held = app.session_state["upload"]
    held.data, held.name = Dataset.of(A, A[:, column] + 1, "abcd"), f"mine.csv, target {column}"
    state(app).set("data", "upload")
    return app.run()


def test_the_address_names_the_view_and_what_differs_from_its_defaults(visit):
    app = visit("spectrum", view="circle")
    app.selectbox("spectrum.sketch.0").set_value("srht").run()
    assert address(app) == {"v": "3", "view": "circle", "sketch": "srht"}
    app.button("reset").click().run()
    assert state(app).values == lesson("spectrum").filled({})
    assert address(app) == {"v": "3", "view": "circle"}


def test_reset_returns_to_the_link_and_only_then_to_the_defaults(visit):
    page = lesson("effective_dimension")
    app = visit(page.name, view="size", d=32)
    app.button("new_draw").click().run().button("reset").click().run()
    assert state(app).values == page.filled({"view": "size", "d": 32})
    assert app.button("reset").label == "Reset to defaults"
    for _ in range(2):
        assert state(app.button("reset").click().run()).values == page.filled({"view": "size"})

    exercise = visit(page.name, {"hide": "n"}, view="size", d=32).button("new_draw").click().run()
    for _ in range(2):
        exercise.button("reset").click().run()
        assert state(exercise).values == page.filled({"view": "size", "d": 32})


def test_a_late_request_with_an_old_address_undoes_nothing_but_back_does(visit, monkeypatch):
    assert ScriptRunContext.is_history_navigation is False, "Streamlit no longer tells of Back"
    monkeypatch.setattr(page_state, "_LATE_SECONDS", 600)
    app = visit("effective_dimension", view="weights")
    old = address(app)
    state(app).set("d", 32)
    app.run()
    assert state(send(app, old, monkeypatch, back=False)).values["d"] == 32
    assert address(app)["d"] == "32"
    assert state(send(app, old, monkeypatch, back=True)).values["d"] != 32


def test_a_stopped_run_leaves_the_earlier_chart_faded_and_out_of_every_download(visit, monkeypatch):
    page, go_on, mounted = lesson("effective_dimension"), threading.Event(), []
    app = visit(page.name, view="muted")
    size = page.views["size"]

    def slow(settings):
        go_on.wait(60)
        return size.result({"d": 32})

    monkeypatch.setitem(page.views, "size", replace(size, run=slow))
    monkeypatch.setattr(stage, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(stage.chart, "mount", lambda spec, **props: mounted.append(props))
    state(app).set("view", "size")
    app.run().button("stop").click().run()
    go_on.set()
    assert app.session_state["stage"].job.ended.wait(60)
    app.session_state["tools.Take home"] = True
    app.run()
    assert (mounted[-1]["name"], mounted[-1]["outdated"]) == ("effective_dimension-muted", True)
    assert app.button("pin").disabled
    assert "once the run has finished" in words(app)
    before = state(app).values
    mounted[-1]["on_frame"](1.0)
    assert state(app).values == before


def test_a_change_of_view_announces_what_it_changes_and_leaves_hidden_values(visit):
    page = lesson("adaptive_size")
    first, second = (page.filled({"view": view}) for view in ("doubling", "sizes"))
    assert first["nu"] != second["nu"]
    assert first["d"] != second["d"]
    app = visit(page.name, {"hide": "nu"}, view="doubling")
    state(app).set("view", "sizes")
    assert f"{first['d']} → {second['d']}" in words(app.run())
    assert (state(app).values["nu"], state(app).values["d"]) == (first["nu"], second["d"])
    assert page.filled(links.read(page, address(app)).chosen) == state(app).values
    state(app).put_back()
    assert state(app).values["d"] == first["d"]


@pytest.mark.parametrize("button", ["preset.0", "reset"])
def test_a_drawn_spectrum_can_be_put_back(visit, button):
    app = visit("effective_dimension", data="drawn", shape="0_0,1_-2")
    assert state(app.button(button).click().run()).values["data"] != "drawn"
    values = state(app.button("put_back").click().run()).values
    assert (values["data"], values["shape"]) == ("drawn", "0_0,1_-2")


def test_an_upload_outlasts_back_and_reset_and_a_reload_says_that_it_is_lost(visit, monkeypatch):
    app = visit("your_data", view="spectrum")
    before, own = address(app), address(upload(app))
    assert state(app.button("reset").click().run()).values["data"] == "upload"
    assert state(send(app, before, monkeypatch, back=True)).values["data"] == "upload"
    assert address(app) == own
    assert links.OWN not in links.url("", lesson("your_data"), state(app).link)
    state(app).set("data", "diabetes")
    bundled = address(app.run())
    assert state(send(app, own, monkeypatch, back=True)).values["data"] == "upload"
    assert state(send(app, bundled, monkeypatch, back=True)).values["data"] == "diabetes"
    assert "no longer here" in words(visit("your_data", own))


def test_a_pin_names_its_data(visit):
    app = upload(visit("your_data", view="spectrum")).button("pin").click().run()
    assert "Data: ` mine.csv, target 0 `." in words(upload(app, 1))


def test_downloads_hold_the_pinned_run_the_views_title_and_the_credit(visit, tmp_path, monkeypatch):
    app = visit("ridge", view="count").button("pin").click().run()
    state(app).set_from_figure({"nu": 0.1})
    drawing, pin = app.run().session_state["stage"].shown, state(app).pins["count"]
    table = exports.table(drawing, pin).decode("utf-8-sig")
    pinned = [row for row in csv.DictReader(io.StringIO(table)) if "inned" in row["series"]]
    assert "Pixel row" in {row["y_label"] for row in pinned}
    script = exports.script(drawing.lesson, drawing.values, pin.values)
    assert run_script(script, tmp_path, monkeypatch) == untimed_columns(table)
    page = exports.page(drawing, pin, dark=False, present=False)
    assert f"<h1>{lesson('ridge').tabs['count'].title}</h1>" in page
    assert all(part in page for part in (CREDIT, "(pinned)", "Pinned: "))


def test_share_remembers_its_choices_and_offers_only_what_the_figure_uses(visit):
    app = visit("spectrum", view="circle")

    def opened(is_open):
        app.session_state["tools.Share"] = is_open
        return [box for box in app.run().multiselect if box.label.startswith("Hide")]

    (box,) = opened(True)
    assert lesson("spectrum").by_key["power"].label not in box.options
    box.set_value(["sketch"])
    opened(True)
    assert not opened(False)
    assert opened(True)[0].value == ["sketch"]


def test_hiding_the_position_locks_a_player_that_sweeps_a_setting(visit):
    app = visit("effective_dimension", {"hide": "at"}, view="weights")
    before = state(app).values
    state(app).set_from_figure({"nu": 1.0})
    assert state(app).values == before
    assert app.session_state["chart_connection"].props["locked"]


def test_only_a_link_with_settings_and_no_version_is_version_one():
    page = lesson("solver_race")
    opened = [
        page.filled(links.read(page, query).chosen)["view"]
        for query in ({}, {"present": "1"}, {"v": "2", "seed": "3"}, {"seed": "3"}, {"hide": "m"})
    ]
    assert opened == ["picture", "picture", "picture", "race", "race"]


def test_an_old_address_stays_until_something_changes(visit):
    app = visit("spectrum", {"d": "32"})
    before = state(app).values
    assert address(app) == {"d": "32"}
    app.button("new_draw").click().run()
    assert [key for key in before if state(app).values[key] != before[key]] == ["seed"]
    assert address(app)["v"] == "3"
    assert state(visit("spectrum", address(app))).values == state(app).values


def test_the_players_position_is_a_setting_that_computes_nothing(visit):
    app = visit("effective_dimension", d=32)
    job = app.session_state["stage"].job
    assert not [slider for slider in app.select_slider if "effective_dimension.nu" in slider.key]
    state(app).set_from_figure({"nu": 1.0, "decay": "no number", "nonsense": 3})
    app.run()
    assert address(app) == {"v": "3", "view": "muted", "d": "32", "nu": "1.0"}
    assert app.session_state["stage"].job is job
    assert on_screen(app).sentence == chart("effective_dimension", d=32, nu=1.0).sentence
    assert on_screen(app).sentence != chart("effective_dimension", d=32).sentence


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
        ("v", "4"),
        ("at", "nan"),
        ("shape", "0_0,1_1"),
        ("shape", "0_0,0.5,1_-1"),
        ("present", "yes"),
        ("hide", "nothing"),
        ("colour", "`**red**`"),
    ],
)
def test_a_mangled_link_opens_on_defaults_and_says_so(visit, key, text):
    app = visit("spectrum", {key: text}, n=512)
    assert state(app).values == lesson("spectrum").filled({"n": 512})
    assert f"{key}={text}" in app.warning[0].value


def test_a_complete_link_outlives_new_defaults():
    page = lesson("solver_race")
    link = links.Link({"view": "race", "nu": 0.0123, "at": 3.0}, present=True, hidden=("m",))
    query = links.write(page, link, complete=True)
    assert set(query) == {"v", "view", "present", "hide", *page.views["race"].defaults} - {"upload"}
    assert links.read(page, query) == link


def test_hidden_controls_stay_fixed(visit):
    app = visit("spectrum", {"hide": "d,seed,at"}, d=32)
    assert not [slider for slider in app.select_slider if slider.key.startswith("spectrum.d.")]
    assert "New draw" not in [button.label for button in app.button]
    assert not {"preset.0", "challenge"} & {button.key for button in app.button}
    state(app).set_from_figure({"at": 64})
    assert state(app).values["at"] is None
    assert state(app.button("reset").click().run()).values["d"] == 32


def test_a_pin_keeps_the_curves_as_they_were_on_the_screen(visit):
    app = visit("effective_dimension", view="weights", nu=0.1)
    state(app).set_from_figure({"nu": 0.01})
    pinned_sentence = on_screen(app.run()).sentence
    app.button("pin").click().run()
    state(app).set_from_figure({"nu": 1e-4})
    pinned = state(app.run()).pins["weights"].chart
    assert pinned.sentence == pinned_sentence
    both = on_screen(app).with_pinned(pinned)
    ghost = next(series for series in both.panels[0].series if series.pinned)
    live = next(s for s in both.panels[0].series if f"{s.name} (pinned)" == ghost.name)
    assert list(ghost.y) == list(pinned.opening(live.y)) != list(both.opening(live.y))
    assert any("Pinned" in caption.value and "0.01" in caption.value for caption in app.caption)


def test_changing_a_fixed_setting_pauses_the_challenge(visit):
    app = visit("effective_dimension").button("challenge").click().run()
    state(app).set("d", 32)
    assert "paused" in app.run().info[0].value


def test_a_reading_option_keeps_the_chosen_columns():
    form = Form({"main": b"price,id,size\n1,7,2\n2,8,5\n4,9,6\n"})
    form.refresh()
    form.choices |= {"target": 0, "--drop": [1], "--ignore-rows": "2"}
    form.refresh()
    assert (form.data.names, form.data.y.tolist()) == (("size",), [2, 4])
