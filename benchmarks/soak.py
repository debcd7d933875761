"""Half an hour of visitors who come and go, to see whether memory stays level."""

from benchmarks import crowd
from sketchviz.lessons.common.contents import CORE


def _anything(visitor: int, turn: int) -> crowd.Request:
    """Two guided lessons, a new draw in Explore, and a new problem in the playground."""
    lesson, _ = crowd.next_lesson(visitor, turn)
    playground = crowd.new_problem(visitor, turn)
    explore = lesson, {**playground[1], "v": 2}
    requests: list[crowd.Request] = [(lesson, {}), (lesson, {}), explore, playground]
    return requests[(visitor + turn) % len(requests)]


def run() -> None:
    load = crowd.Load(100, crowd.PAUSE, _anything, ["playground", *CORE], stay=4)
    crowd.run({"soak": load}, seconds=30 * 60)
