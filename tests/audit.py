"""Try every declared statement on many seeds: `python -m tests.audit [LESSON[/VIEW] …]`.

The view `steps` stands for a lesson's guided steps.
"""

import argparse
import random
import sys
from collections import Counter
from dataclasses import replace
from functools import partial

from threadpoolctl import threadpool_limits

from sketchviz.lessons.common import contents, guide
from tests.pages import VIEWS, lesson, result_of
from tests.statements import (
    ChallengeCheck,
    Claim,
    PresetCheck,
    statements,
    step_checks,
)

SEEDS, NEEDED = 40, 38


def verdicts(name, view_name, seed, *, timed=True):
    """Whether each statement of a view holds on one seed, by its words.

    Without `timed`, those that depend on a clock are left out.
    """
    page = lesson(name)
    tab, usual = page.tabs[view_name], {"view": view_name, "seed": seed}
    computed = {}

    def run(values, /, **changes):
        values = page.filled({**usual, **values, **changes})
        view = page.views[values["view"]]
        if (key := (view.run, view.settings_from(values))) not in computed:
            computed[key] = result_of(view, values)
        return computed[key]

    def wins(change):
        values = page.filled({**usual, **tab.challenge.values, **change})
        result = run(values)
        player = page.views[view_name].chart(result, values).player
        return tab.challenge.judge(result, player.start % len(player.values) if player else 0)[0]

    presets = {preset.label: preset for preset in tab.presets}
    found = {}
    for statement in statements(name, view_name):
        if statement.timed and not timed:
            continue
        match statement:
            case Claim(quote, holds, values):
                found[quote] = holds(partial(run, values))
            case PresetCheck(label, holds):
                found[f"Preset: {label}"] = holds(partial(run, presets[label].values))
            case ChallengeCheck(solution, cheats):
                found["The challenge can be won"] = wins(solution)
                for change in ({}, *cheats):
                    found[f"The challenge is not won by {change or 'its start'}"] = not wins(change)
            case _:
                raise TypeError(f"The audit cannot try {statement}.")
    return {words: bool(holds) for words, holds in found.items()}


def step_texts(step):
    question = step.question
    asked = [question.prompt, question.outcome] if question else []
    return [step.heading, step.words, step.recall, *step.formula, *step.figure.board, *asked]


def quoted_steps(steps, quote):
    return [k for k, step in enumerate(steps) if any(quote in text for text in step_texts(step))]


def computed_steps(steps, seed):
    return [computed for _, computed in guide.compute(steps, seed) if computed]


def step_verdicts(name, computed, *, timed=True):
    """Whether each check of a lesson's steps holds, on every draw that the step carries."""
    found = {}
    for check in step_checks(name):
        if timed or not check.timed:
            (place,) = quoted_steps([each.step for each in computed], check.quote)
            _, before, after = computed[place]
            pairs = zip(before, after or before, strict=True)
            found[check.quote] = all(check.holds(*pair) for pair in pairs)
    return found


def _verdicts_of_one_draw(name, view, seed):
    if view != "steps":
        return verdicts(name, view, seed)
    steps = [replace(s, figure=replace(s.figure, draws=1)) for s in contents.read(name)[1]]
    return step_verdicts(name, computed_steps(steps, seed))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*")
    parser.add_argument("--seeds", type=int, default=SEEDS)
    arguments = parser.parse_args()
    seeds = random.sample(range(1000, 1_000_000), arguments.seeds)
    short = total = 0
    threadpool_limits(1, "blas")
    for name, view in [*((name, "steps") for name in contents.LESSONS), *VIEWS]:
        if arguments.only and not {name, view, f"{name}/{view}"} & set(arguments.only):
            continue
        trials = {seed: _verdicts_of_one_draw(name, view, seed) for seed in seeds}
        held = Counter(words for found in trials.values() for words in found if found[words])
        for words in trials[seeds[0]]:
            enough = held[words] * SEEDS >= NEEDED * len(seeds)
            failed = [seed for seed in seeds if not trials[seed][words]]
            mark = "ok   " if enough else "SHORT"
            print(
                mark, f"{held[words]}/{len(seeds)} {name}/{view}: {words}", *failed[:3], flush=True
            )
            short, total = short + (not enough), total + 1
    print(f"{total - short} of {total} statements hold often enough.")
    return bool(short)


if __name__ == "__main__":
    sys.exit(main())
