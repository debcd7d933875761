"""Every lesson's guided steps keep their form, say what is true, and lead where they promise."""

import json
import pickle
import re
from urllib.parse import parse_qsl

import pytest

from sketchviz.lessons.common import contents, guide
from sketchviz.lessons.common.step import Calculation
from sketchviz.lessons.common.topics import topics_html
from sketchviz.lessons.playground.choices import PLAYGROUND
from sketchviz.ui import links
from tests.audit import computed_steps, quoted_steps, step_texts, step_verdicts
from tests.statements import step_checks

PRIVATE_WORDS = r"\b(maps?|stretch\w*|mixtures?|strengths?|muted|pace|valleys?|steer\w*)\b"
each_lesson = pytest.mark.parametrize("name", contents.LESSONS)


@each_lesson
def test_a_lesson_has_the_form_of_the_course(name):
    steps = contents.read(name)[1]
    core = name in contents.CORE
    assert len(steps) in (range(5, 9) if core else range(3, 6))
    assert any(isinstance(step.question, Calculation) for step in steps) or not core
    assert steps[-1].playground is not None
    assert len({step.heading for step in steps}) == len(steps)  # answers are kept by heading
    pickle.dumps(steps)  # for the worker
    for step in steps:
        assert len(re.sub(r"\$.*?\$", "x", step.words).split()) <= 70, step.heading
        assert len(re.sub(r"\$.*?\$", "x", step.recall).split()) <= 36, step.heading
        assert len(step.figure.panels) <= 2
        assert not re.findall(PRIVATE_WORDS, " ".join(step_texts(step)), re.IGNORECASE)


@each_lesson
def test_each_step_has_a_check_and_each_check_one_step(name):
    steps = contents.read(name)[1]
    places = {check.quote: quoted_steps(steps, check.quote) for check in step_checks(name)}
    assert [quote for quote, found in places.items() if len(found) != 1] == []
    assert {found[0] for found in places.values()} == set(range(len(steps)))


@each_lesson
def test_the_steps_that_visitors_see_are_true_and_whole(name):
    """One test, so that the figures are computed once. `make audit` tries other seeds."""
    lesson, steps = contents.read(name)
    computed = computed_steps(steps, 0)
    verdicts = step_verdicts(name, computed, timed=False)
    assert [quote for quote in verdicts if not verdicts[quote]] == []
    for each in computed:
        spec = guide.step_spec(lesson, each)
        json.loads(guide.bundle({1: spec}))
        if spec["playground"]:
            link = links.read(PLAYGROUND, dict(parse_qsl(spec["playground"])))
            assert link.ignored == []
            PLAYGROUND.views["all"].settings_from(PLAYGROUND.filled(link.chosen))
        for scene in [*spec["before"], *spec["after"]]:
            said = " ".join([*scene["words"], *scene["formula"], *scene.get("outcome", ())])
            assert not re.search(r"\b(nan|inf|None|undefined)\b|[@$\\]|\*\*", said)
            labels = re.sub(r"[\w+/]{100,}", "", json.dumps(scene["chart"]))  # without base64
            assert not re.findall(PRIVATE_WORDS, labels, re.IGNORECASE)
            assert_explore_reads_the_link(lesson, scene)
        if isinstance(question := each.step.question, Calculation) and question.is_on == "player":
            shown = (each.after or each.before)[0]
            answer = guide.right_answer(question, shown)
            assert shown.at(answer)["at"] == pytest.approx(answer, rel=question.tolerance)


def assert_explore_reads_the_link(lesson, scene):
    query, player = dict(parse_qsl(scene["explore"]["query"])), scene["chart"]["player"]
    swept = scene["explore"]["swept"]
    for position in player["values"] if player and swept else [None]:
        place = {} if position is None else {swept: repr(position).removesuffix(".0")}
        assert links.read(lesson, query | place).ignored == []


def test_topics_define_each_term_once():
    names = [t.name for n in contents.LESSONS for s in contents.read(n)[1] for t in s.teaches]
    assert len({name.casefold() for name in names}) == len(names)
    page = topics_html(lambda name, query: f"{name}?{query}")
    assert page.count("data-page=") == len(names)
    assert 'href="spectrum?v=3&amp;step=4"' in page
