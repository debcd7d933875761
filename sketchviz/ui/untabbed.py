"""Builds tabs for pages that declare their words for the whole lesson."""

from typing import Any

from sketchviz.ui import lesson


def Preset(*fields: Any) -> Any:
    return lesson.Preset(*fields, None)  # type: ignore[call-arg]


def Question(*fields: Any) -> Any:
    return lesson.Question(*fields, None)  # type: ignore[call-arg]


def Challenge(task: Any, values: Any, free: Any, judge: Any, solution: Any) -> Any:
    return lesson.Challenge(task, values, free, lambda result, _: judge(result), solution)


def Lesson(*, intro: str, views: Any, main: Any, **rest: Any) -> lesson.Lesson:
    intros, first = rest.pop("view_intros", {}), next(iter(views))
    groups = rest.pop("presets", ()), rest.pop("questions", ()), [rest.pop("challenge", None)]
    tabs = {}
    for key in views:
        presets, questions, challenges = (
            [item for item in group if item and item.values.get("view", first) == key]
            for group in groups
        )
        challenge = next(iter(challenges), None)
        words = key, intros.get(key, intro), main[key]
        tabs[key] = lesson.Tab(*words, presets=presets, questions=questions, challenge=challenge)
    return lesson.Lesson(views=views, tabs=tabs, **rest)
