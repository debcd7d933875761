import numpy as np

from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.leverage import growth, logistic
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def error(run: Run, kind: str, **changes: float) -> float:
    result = run(**changes)
    return result.typical(kind, result.settings.oversampling)


def gain(run: Run, **changes: float) -> float:
    return error(run, "uniform", **changes) / error(run, "leverage", **changes)


def change(ratio: float, less: str, same: str, more: str) -> str:
    return less if ratio < 0.8 else more if ratio > 1.25 else same


def cost(run: Run, key: str, target: float = TARGET, **changes: float) -> float:
    return run(**changes).curves[key].cost(target) or np.inf


def far_behind(run: Run, *plain: str, target: float = TARGET) -> bool:
    return all(2 * cost(run, key, target) < cost(run, "sampled", target) for key in plain)


def slope(run: Run, key: str) -> float:
    """Of the inner solver's work against n, on logarithmic axes."""
    return np.polyfit(np.log(growth.SIZES), np.log(run().inner(key)), 1)[0]


STATEMENTS = {
    "kept": [
        PresetCheck(
            "Too few rows", lambda run: 3 <= run().expected[0] <= 4 and error(run, "leverage") > 0.5
        ),
        PresetCheck("Some rows are huge", lambda run: gain(run) > 2),
        QuestionCheck(
            "Make 200 rows rare in place of 5. The leverage of each of them…",
            lambda run: change(
                run().scores[:200].mean() / run(rare=5).scores[:5].mean(),
                *("falls", "stays the same", "rises"),
            ),
        ),
        QuestionCheck(
            "No row is rare, and none stands out. The lead of leverage over blind picking…",
            lambda run: change(gain(run) / gain(run, rare=5), "shrinks", "stays the same", "grows"),
        ),
        ChallengeCheck({"oversampling": 4.0}, cheats=[{"oversampling": 8.0}]),
        Claim("A blind pick tends to miss them", lambda run: error(run, "uniform") > 0.9),
        Claim("the scores sum to $d$", lambda run: np.isclose(run().scores.sum(), 2)),
        Claim(
            "leverage keeps all five and is typically under 20% off, and blind picking over 90%",
            lambda run: (
                run().kept["leverage"][run().oversamplings.index(4.0), :5].all()
                and error(run, "leverage") < 0.2 < 0.9 < error(run, "uniform")
            ),
        ),
        Claim(
            "A single rare row scores over 0.9, and each of ten about 0.1",
            lambda run: (
                run(rare=1).scores[0] > 0.9 and 0.08 < run(rare=10).scores[:10].mean() < 0.12
            ),
        ),
    ],
    "scores": [
        PresetCheck(
            "Too few fits", lambda run: np.mean([stage.share_close for stage in run().stages]) < 0.8
        ),
        Claim(
            "With so few fits, some estimates fall below the true score",
            lambda run: any((2 * s.estimates < s.exact).any() for s in run().stages),
        ),
    ],
    "race": [
        PresetCheck(
            "Little to drop",
            lambda run: run().curves["sampled"].reached(TARGET) > 0.9 * cost(run, "unsampled"),
        ),
        QuestionCheck(
            "Take 2,048 rows, and make their lengths very uneven. The steps on all rows touch…",
            lambda run: change(
                cost(run, "unsampled") / cost(run, "unsampled", tails=0.0),
                *("fewer rows", "as many rows", "more rows"),
            ),
        ),
        Claim("Direct and CG finish before it", lambda run: far_behind(run, "direct", "cg")),
        Claim(
            "a sample can save steps",
            lambda run: 2 * run().curves["sampled"].reached(TARGET) < cost(run, "unsampled"),
        ),
        Claim(
            "Direct and CG each touch under a tenth as many rows",
            lambda run: 10 * max(cost(run, "direct"), cost(run, "cg")) < cost(run, "sampled"),
        ),
    ],
    "growth": [
        Claim(
            "a sample by leverage hardly grows, and nor does the work on it",
            lambda run: abs(slope(run, "sampled")) < 0.3 and slope(run, "unsampled") > 0.5,
        ),
        Claim(
            "Sampling cannot beat Direct at this size",
            lambda run: all(
                c["direct"].cost(growth.TARGET) < c["sampled"].for_scores for c in run().curves
            ),
        ),
        Claim(
            "The dashed bounds are these limits",
            lambda run: all(np.all(np.less(run().inner(k), b)) for k, b in run().bounds.items()),
        ),
    ],
    "logistic": [
        PresetCheck("Too few draws", lambda run: cost(run, "sampled", logistic.TARGET) == np.inf),
        Claim(
            "at this size Newton’s method is far cheaper",
            lambda run: far_behind(run, "newton", target=logistic.TARGET),
        ),
        Claim("The same scores serve", lambda run: cost(run, "sampled", logistic.TARGET) < np.inf),
    ],
}
