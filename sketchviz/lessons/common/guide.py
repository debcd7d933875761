"""A lesson's steps, computed and written out as the JSON that `charts/browser/guide.js` shows."""

import json
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any, NamedTuple
from urllib.parse import urlencode

from sketchviz.charts import Gallery, typeset
from sketchviz.charts.plot import Spec
from sketchviz.lessons.common import contents, versions
from sketchviz.lessons.common.controls import Values
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.progress import Progress, as_progress
from sketchviz.lessons.common.scene import Scene, chart_spec, scene, values_of
from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step
from sketchviz.problems.picture import SIMULATED, Photo


class Computed(NamedTuple):
    """A step with a scene for each draw, `before` its question is answered and `after`."""

    step: Step
    before: list[Scene]
    after: list[Scene]


def compute(
    steps: Sequence[Step], seed: int = 0, photo: Photo | None = None
) -> Iterator[Progress[Computed]]:
    """Yields each step when it is ready. Steps that show the same run share it.

    A `photo` replaces the bundled photograph in every figure that takes one.
    """
    results: dict[tuple[Any, Any], Any] = {}  # by a view's `run` and its settings

    def draws(
        figure: Figure, count: int, fraction: float, behind: Sequence[Scene] = ()
    ) -> Generator[Progress[Computed], None, list[Scene]]:
        scenes = []
        for k in range(count):
            values = values_of(figure, seed + k, photo)
            key = figure.view.run, figure.view.settings_from(values)
            if key not in results:
                latest = None
                for _, result in as_progress(figure.view.run(key[1])):
                    latest = latest if result is None else result
                    yield Progress(fraction)
                results[key] = latest
            scenes.append(scene(figure, values, results[key], behind[k].chart if behind else None))
        return scenes

    for done, step in enumerate(steps):
        fraction, question, count = done / len(steps), step.question, step.figure.draws
        before = yield from draws(step.figure, count, fraction)
        after: list[Scene] = []
        if question and question.then:
            behind = before if isinstance(question, Prediction) and question.with_before else []
            after = yield from draws(question.then, count, fraction, behind)
        yield Progress((done + 1) / len(steps), Computed(step, before, after))


def right_answer(question: Calculation, shown: Scene) -> float:
    answer = question.answer
    return float(shown.opening[answer] if isinstance(answer, str) else answer)


def outline(name: str, steps: Sequence[Step]) -> Spec:
    """What the browser can show of a lesson before any figure is ready."""
    place = contents.LESSONS.index(name)
    previous, following = ([None, *contents.LESSONS, None][place + k] for k in (0, 2))
    return {
        "name": name,
        "title": contents.title(name),
        "version": versions.CURRENT,
        "headings": [typeset.words(step.heading) for step in steps],
        "previous": previous and {"name": previous, "title": contents.title(previous)},
        "next": following and {"name": following, "title": contents.title(following)},
    }


def bundle(steps: dict[int, Spec]) -> str:
    """The JSON of some steps, by number from 1. A curve or picture that recurs is written once."""
    parts: dict[str, int] = {}

    def with_references(panel: Spec) -> Spec:
        kind = "pictures" if "pictures" in panel else "traces"
        listed = []
        for part in panel[kind]:
            look = {key: part[key] for key in ("faded", "opacity") if key in part}
            text = _json({key: value for key, value in part.items() if key not in look})
            listed.append({"part": parts.setdefault(text, len(parts)), **look})
        return panel | {kind: listed}

    def packed(shown: Spec) -> Spec:
        panels = [with_references(panel) for panel in shown["chart"]["panels"]]
        return shown | {"chart": shown["chart"] | {"panels": panels}}

    small = {
        number: step | {when: [*map(packed, step[when])] for when in ("before", "after")}
        for number, step in steps.items()
    }
    return f'{{"steps":{_json(small)},"parts":[{",".join(parts)}]}}'


def step_spec(lesson: Lesson, computed: Computed) -> Spec:
    step, before, after = computed
    playground = step.playground
    return {
        "before": [_scene_spec(lesson, step, shown, not after) for shown in before],
        "after": [_scene_spec(lesson, step, shown, True) for shown in after],
        "recall": step.recall and f"<b>Recall.</b> {typeset.words(step.recall)}",
        "question": step.question and _question_spec(step.question),
        "playground": None if playground is None else _query(playground),
    }


def _scene_spec(lesson: Lesson, step: Step, shown: Scene, answered: bool) -> Spec:
    figure, question = shown.figure, step.question

    def by_frame(write: Callable[[Any], Any]) -> list[Any]:
        """One entry, if all frames agree."""
        frames = shown.numbers if figure.player != "hidden" else [shown.opening]
        written = [write(numbers) for numbers in frames]
        return written if any(entry != written[0] for entry in written) else written[:1]

    spec: Spec = {
        "chart": chart_spec(shown),
        "player": figure.player,
        "words": by_frame(lambda numbers: typeset.paragraphs(step.words, numbers)),
        "formula": by_frame(lambda numbers: typeset.formula(step.formula, numbers)),
        "board": by_frame(lambda numbers: typeset.formula(figure.board, numbers)),
        "diagram": figure.diagram,
        "shape": by_frame(lambda numbers: figure.diagram and [int(numbers[k]) for k in "ndm"]),
        "explore": _explore(lesson, shown),
        "timed": figure.view.timed,
        "credit": _credit(shown),
    }
    if question and answered:
        spec["outcome"] = by_frame(lambda numbers: typeset.words(question.outcome, numbers))
    if isinstance(question, Calculation) and answered:
        spec["answer"] = right_answer(question, shown)
        spec["working"] = typeset.formula(question.working, shown.opening)
    return spec


def _credit(shown: Scene) -> str:
    chart = shown.chart
    pictured = any(isinstance(panel, Gallery) for panel in chart.panels)
    return next((note for note in chart.notes if pictured and SIMULATED in note), "")


def _question_spec(question: Calculation | Prediction) -> Spec:
    prompt = {"prompt": typeset.words(question.prompt)}
    if isinstance(question, Prediction):
        options = [typeset.words(option) for option in question.options]
        return prompt | {"options": options, "right": question.options.index(question.answer)}
    symbol = typeset.words(f"${question.symbol} =$")
    return prompt | {"symbol": symbol, "isOn": question.is_on, "tolerance": question.tolerance}


def _explore(lesson: Lesson, shown: Scene) -> Spec:
    """The query that opens Explore on the figure, and the setting that takes the player's value."""
    view, wanted = shown.figure.view, shown.figure.explore
    if wanted is None:
        views = {name: lesson.views[name] for name in lesson.tabs}
        same = [name for name in views if views[name].draw == view.draw]
        same += [name for name in views if views[name].run == view.run]
        if not same:
            raise ValueError(f"Explore lacks {view.draw.__module__}: give the figure an `explore`.")
        wanted = {"view": same[0], **shown.figure.values, view.swept: "@at"}
    defaults = lesson.views[wanted["view"]].defaults
    seed = {"seed": shown.values["seed"]} if "seed" in shown.values and "seed" in defaults else {}
    values = {**wanted, **seed}
    swept = next((key for key, value in values.items() if value == "@at"), None)
    spelled = {k: lesson.by_key[k].spell(value) for k, value in values.items() if k != swept}
    return {"query": _query(spelled), "swept": swept}


def _query(values: Values) -> str:
    spelled = {key: ",".join(v) if isinstance(v, tuple) else v for key, v in values.items()}
    return urlencode({"v": versions.CURRENT, **spelled}, safe=",")


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False, ensure_ascii=False)
