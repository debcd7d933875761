"""Every control at its extremes, and every kind of spectrum: drawn, or explained in words."""

import re
from functools import cache

import pytest

from sketchviz.lessons.common.controls import Choice, Toggle
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.spectrum import SpectrumSettings
from sketchviz.ui.chart import serialised
from tests.pages import NAMES, VIEWS, chart, lesson

# Nothing chosen, nothing readable, or no direction strong enough to weigh a penalty against.
EXPLAINED = ((), "", "0", "not a number", "0_-7,1_-7")
# Their defaults are large, so that a sketch can win.
QUICK = {"solver_race": {"n": 1024, "d": 64, "m": 192}, "best_size": {"n": 2048, "d": 64}}
NOUNS = "row|column|step|direction|value|eigenvalue|unknown|draw|sample|sketche|passe|trial|run"
CLUMSY = re.compile(rf"(?<![\d.,/])(?<!= )\b1 (large |new |singular )?({NOUNS})s\b|about only")


def assert_drawn(name, values):
    drawn = chart(name, **values)
    assert serialised(drawn)
    words = [drawn.sentence, *drawn.notes, *(drawn.player.sentences if drawn.player else ())]
    assert not re.search(r"\b(nan|inf|None|undefined)\b", " ".join(words)), values
    words += [panel.title for panel in drawn.panels]
    words += [rule.name for panel in drawn.panels for rule in getattr(panel, "rules", ())]
    words += drawn.player.captions or () if drawn.player else ()
    clumsy = CLUMSY.search("; ".join(words).replace("**", ""))
    assert not clumsy, values
    return drawn


@cache
def assert_drawn_once(name, values):
    """Many a control has its default for one extreme."""
    assert_drawn(name, dict(values))


def settings_that_show(page, control):
    """The first settings found under which `control` has an effect, off the clock if possible."""
    switches = [c for c in page.controls if isinstance(c, Choice | Toggle) and c is not control]
    changes = [{}, *({c.key: value} for c in switches for value in c.extremes())]
    for change in changes:
        for view in sorted(page.tabs, key=lambda view: (view == "picture", page.views[view].timed)):
            values = {"view": view, **change}
            if control in page.applicable(page.filled(values)):
                return values
    pytest.fail(f"{control.key} is never shown")


@pytest.mark.parametrize(("name", "key"), [(n, c.key) for n in NAMES for c in lesson(n).controls])
def test_control_at_its_extremes(name, key):
    page = lesson(name)
    base = settings_that_show(page, page.by_key[key])
    for value in page.by_key[key].extremes():
        values = page.filled(QUICK.get(name, {}) | base | {key: value})
        try:
            assert_drawn_once(name, tuple(sorted(values.items())))
        except SettingsError:
            assert value in EXPLAINED


WITH_SPECTRUM = [
    (n, v) for n, v in VIEWS if issubclass(lesson(n).views[v].settings, SpectrumSettings)
]


@pytest.mark.parametrize(("name", "view"), WITH_SPECTRUM)
def test_a_drawn_or_typed_spectrum_is_used(name, view):
    assert {"drawn", "typed"} <= set(lesson(name).by_key["data"].options)
    for own in ({"data": "drawn"}, {"data": "typed"}, {"data": "typed", "typed": "1"}):
        assert_drawn(name, {"view": view, **own})
