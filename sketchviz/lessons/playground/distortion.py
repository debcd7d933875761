"""The eigenvalues of C_S for each sketch and size."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sketchviz.charts import Chart
from sketchviz.charts.text import number
from sketchviz.lessons.common.distortion import LAWS, Drawn, distortion_panel, frame_of, law_of
from sketchviz.lessons.common.embedding import eigenvalues
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.playground.experiment import Experiment, Outline

QUESTION = "How much does the sketch distort?"
_ROUNDING = 1e-13


@dataclass(frozen=True)
class Result:
    outline: Outline
    sketches: list[Drawn]


def compute(experiment: Experiment) -> Iterator[Progress[Result]]:
    space, regularised = experiment.space, experiment.space.nu > 0
    laws = [law_of(family, regularised) for family, _ in experiment.sketches]
    laws = [None if law in laws[:k] else law for k, law in enumerate(laws)]  # each is drawn once
    drawn = [
        Drawn(family.label, style, [], LAWS[law] if law else "")
        for (family, style), law in zip(experiment.sketches, laws, strict=True)
    ]
    for done, m in enumerate(experiment.nearest_first, start=1):
        for k, (family, _) in enumerate(experiment.sketches):
            SU = space.draw(family, m).product[:, : space.d]
            values = eigenvalues(SU, space.weights if regularised else None)
            frames = [
                *drawn[k].frames,
                frame_of(family, values, space.n, space.weights, m, laws[k]),
            ]
            drawn[k] = drawn[k]._replace(frames=sorted(frames, key=lambda frame: frame.m))
        yield Progress(done / len(experiment.sizes), Result(experiment.outline, [*drawn]))


def _sentence(result: Result, k: int) -> str:
    m, d = result.sketches[0].frames[k].m, result.outline.d
    if result.outline.nu == 0 and m < d:
        return (
            f"With ν = 0, {m:,} rows cannot cover {d:,} columns: at least "
            f"**{d - m:,} of the eigenvalues {'is' if d - m == 1 else 'are'} 0**."
        )

    def span(sketch: Drawn) -> str:
        low, high = sketch.frames[k].edges
        low = low if low > _ROUNDING * high else 0
        return f"**{number(low)} to {number(high, 3)}** ({sketch.name})"

    return f"Eigenvalues span {', '.join(map(span, result.sketches))}."


def draw(result: Result) -> Chart:
    outline, sketches = result.outline, result.sketches
    sizes = [frame.m for frame in sketches[0].frames]
    opening = sizes.index(outline.m)
    panel, notes = distortion_panel(
        sketches, regularised=outline.nu > 0, opening=opening, title=QUESTION
    )
    # The smallest sketches would stretch the axis until the one in hand is a sliver.
    room = max(3.0, *(1.3 * sketch.frames[opening].edges.upper for sketch in sketches))
    panel = replace(panel, x=replace(panel.x, high=min(panel.x.high or room, room)))
    if not any(sketch.law for sketch in sketches):
        notes.append("No law is drawn: none here covers these sketches at this ν.")
    sentences = [_sentence(result, k) for k in range(len(sizes))]
    return outline.chart(panel, sizes, sentences, *notes)
