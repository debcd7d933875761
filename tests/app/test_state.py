"""One state: controls, the player, links, pins and challenges."""

import pytest

from sketchviz.ui import links, stage
from sketchviz.ui.file_choices import Form
from tests.pages import chart, lesson


def state(app):
    return app.session_state["current_page"]


def address(app):
    return {
        key: text if isinstance(text, str) else text[-1] for key, text in app.query_params.items()
    }


def on_screen(app):
    return stage.on_screen(state(app), app.session_state["stage"].shown)


def test_a_control_writes_the_url_and_reset_clears_it(visit):
    app = visit("spectrum")
    assert not address(app)
    app.selectbox("spectrum.sketch.0").set_value("srht").run()
    assert address(app) == {"v": "2", "sketch": "srht"}
    app.button("reset").click().run()
    assert state(app).values == lesson("spectrum").filled({})
    assert not address(app)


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
    assert address(app)["v"] == "2"
    assert state(visit("spectrum", address(app))).values == state(app).values


def test_the_players_position_is_a_setting_that_computes_nothing(visit):
    app = visit("effective_dimension", d=32)
    job = app.session_state["stage"].job
    assert not [slider for slider in app.select_slider if "effective_dimension.nu" in slider.key]
    state(app).set_by_hand({"nu": 1.0, "decay": "no number", "nonsense": 3})
    app.run()
    assert address(app) == {"v": "2", "d": "32", "nu": "1.0"}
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
        ("v", "3"),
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
    state(app).set_by_hand({"at": 64})
    assert state(app).values["at"] is None
    assert state(app.button("reset").click().run()).values["d"] == 32


def test_a_pin_keeps_the_curves_as_they_were_on_the_screen(visit):
    app = visit("effective_dimension", view="weights", nu=0.1)
    state(app).set_by_hand({"nu": 0.01})
    pinned_sentence = on_screen(app.run()).sentence
    app.button("pin").click().run()
    state(app).set_by_hand({"nu": 1e-4})
    pinned, _ = state(app.run()).pins["weights"]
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
