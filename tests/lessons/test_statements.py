"""What every view says is true. `make audit` tries the same checks on many more seeds, and
also those that depend on a clock."""

import re

import numpy as np
import pytest

from sketchviz.charts import Panel
from sketchviz.lessons.common import contents
from sketchviz.lessons.common.view import POSITION
from tests.audit import step_texts, verdicts
from tests.pages import NAMES, ROOT, VIEWS, chart, lesson
from tests.statements import ChallengeCheck, Claim, PresetCheck, by_view, statements

each_view = pytest.mark.parametrize(("name", "view"), VIEWS)


def flat(text):
    return " ".join(text.split())


@pytest.mark.parametrize("name", NAMES)
def test_each_exercise_has_one_check_and_each_check_an_owner(name):
    page = lesson(name)
    assert set(by_view(name)) <= set(page.tabs)
    for view, tab in page.tabs.items():
        labels = [check.label for check in statements(name, view, PresetCheck)]
        assert sorted(set(labels)) == sorted(labels) == sorted(p.label for p in tab.presets)
        assert len(statements(name, view, ChallengeCheck)) == bool(tab.challenge)
        assert page.views[view].timed or not any(each.timed for each in statements(name, view))


@each_view
def test_declared_statements_hold(name, view):
    """Seed 0 is what visitors see first. A statement may fail one draw in twenty, so the others
    need only a majority."""
    first, second = (verdicts(name, view, seed, timed=False) for seed in (0, 1))
    assert [words for words in first if not first[words]] == []
    if doubted := [words for words in second if not second[words]]:
        third = verdicts(name, view, 2, timed=False)
        assert [words for words in doubted if not third[words]] == []


@each_view
def test_the_first_chart_bears_out_its_page(name, view):
    """One test, so that the chart is computed once."""
    drawn = chart(name, view=view)
    assert_claims_quote_words_that_are_shown(name, view, drawn)
    assert_a_frame_is_the_same_scrubbed_to_or_linked_to(name, view, drawn)
    assert_a_sweep_has_a_handle_on_the_figure(drawn)


def assert_claims_quote_words_that_are_shown(name, view, drawn):
    page = lesson(name)
    tab = page.tabs[view]
    texts = [tab.intro, page.mathematics, *drawn.notes]
    texts += [panel.title for panel in drawn.panels]
    texts += [control.help or "" for control in page.controls]
    texts += [step for algorithm in page.algorithms for step in algorithm.steps]
    texts += [(ROOT / "docs" / "methods.md").read_text("utf-8")]
    steps = contents.read(name)[1] if name in contents.LESSONS else ()
    texts += [text for step in steps for text in step_texts(step)]
    shown = flat(" ".join(texts))
    quotes = [claim.quote for claim in statements(name, view, Claim)]
    assert [quote for quote in quotes if flat(quote) not in shown] == []


def assert_a_frame_is_the_same_scrubbed_to_or_linked_to(name, view, drawn):
    page = lesson(name)
    swept = page.views[view].swept
    if not drawn.player:
        assert swept == POSITION
        return
    values, sentences = drawn.player.values, drawn.player.sentences
    assert len(sentences) == len(values) == len(set(values))
    assert not re.search(r"\b(nan|inf|None|undefined)\b|\$", " ".join(sentences))
    control = page.by_key[swept]
    assert [control.parse(repr(float(value))) for value in values] == list(values)
    if swept != POSITION and not page.views[view].timed:
        place = control.parse(repr(float(values[len(values) // 3])))
        link, own = page.filled({"view": view, swept: place}), page.views[view]
        linked, scrubbed = own.chart(own.result(link), link), drawn.at(place)
        assert (linked.sentence, linked.notes) == (scrubbed.sentence, scrubbed.notes)
        assert linked.to_csv() == scrubbed.to_csv()


def assert_a_sweep_has_a_handle_on_the_figure(drawn):
    plots = [panel for panel in drawn.panels if isinstance(panel, Panel)]
    handles = [part for panel in plots for part in (*panel.rules, *panel.series) if part.handle]
    assert handles or not (drawn.player and plots)
    for part in handles:
        assert len(np.asarray(part.at if hasattr(part, "at") else part.x)) == len(
            drawn.player.values
        )
