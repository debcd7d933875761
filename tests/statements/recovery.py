import numpy as np

from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.recovery.picture import SIZES
from sketchviz.lessons.recovery.speed import SUBSPACE
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def off(run: Run, kind: str, m: int) -> float:
    return getattr(run(), kind).errors[SIZES.index(m)]


def last(run: Run, key: str, **changes: object) -> float:
    return run(**changes).typical(key)[-1]


STATEMENTS = {
    "picture": [
        PresetCheck("A step too far", lambda run: run().adaptive.errors[:-1].min() > 1),
        PresetCheck(
            "A step that helps",
            lambda run: 3 * off(run, "adaptive", 512) < run(step=False).adaptive.errors[-2],
        ),
        QuestionCheck(
            "Which comes closer to the exact answer?",
            lambda run: (
                "64 adaptive directions"
                if off(run, "adaptive", 64) < off(run, "oblivious", 768)
                else "768 oblivious directions"
            ),
        ),
        ChallengeCheck({"at": 192}, cheats=[{"at": 96}, {"at": 384}]),
        Claim(
            "are plain noise and miss them",
            lambda run: run().oblivious.strong_share < 0.1 and run().oblivious.errors.min() > 0.8,
        ),
        Claim("come out smooth", lambda run: run().adaptive.strong_share > 0.9),
        Claim("the answer is made of those", lambda run: run().strong < 200),
        Claim(
            "the adaptive picture is about 8% off and the oblivious one over 100%",
            lambda run: 0.06 < off(run, "adaptive", 512) < 0.1 < 1 < off(run, "oblivious", 512),
        ),
    ],
    "error": [
        PresetCheck(
            "The paper’s Figure 1",
            lambda run: (
                last(run, "adaptive first") < 1e-10
                and min(last(run, "oblivious first"), last(run, "unbiased first")) > 0.1
            ),
        ),
        PresetCheck(
            "Nothing to adapt to",
            lambda run: last(run, "adaptive first") > 5 * last(run, "adaptive zero") > 2,
        ),
        PresetCheck(
            "Oblivious floors",
            lambda run: (run().typical("oblivious first") >= run().theory["first"]).all(),
        ),
        PresetCheck(
            "The paper’s rates",
            lambda run: (
                np.divide(*run().typical("adaptive first")[[0, -1]])
                > 10 * np.divide(*run().typical("unbiased first")[[0, -1]])
            ),
        ),
        QuestionCheck(
            "Does the gradient step always improve the adaptive estimate?",
            lambda run: (
                "No: it can be far worse"
                if run().typical("adaptive first")[0] > 3 * run().typical("adaptive zero")[0]
                else "Yes"
            ),
        ),
        Claim(
            "It pays once they miss almost nothing",
            lambda run: last(run, "adaptive first") < 0.01 * last(run, "adaptive zero"),
        ),
    ],
    "speed": [
        PresetCheck("Real digits", lambda run: leaders(run().costs) == ["Full L-BFGS"], timed=True),
        PresetCheck(
            "The paper’s Figure 4",
            lambda run: (run().costs["Full SVRG"] or np.inf) < 5 * run().costs[SUBSPACE],
            timed=True,
        ),
        Claim(
            "the subspace wins on the made-up data",
            lambda run: leaders(run().costs) == [SUBSPACE],
            timed=True,
        ),
        Claim(
            "it needs two products with A, not one",
            lambda run: 1.2 < run().drawing_ratio < 2.5,
            timed=True,
        ),
    ],
    "bases": [
        PresetCheck(
            "Extra trips",
            lambda run: last(run, "adaptive residual") < 1.4 * run().theory["best"][-1],
        ),
        PresetCheck(
            "Nyström misses",
            lambda run: last(run, "nystrom residual") > 10 * last(run, "adaptive residual"),
        ),
        Claim(
            "the smaller the error after the gradient step",
            lambda run: all(
                (np.diff(run().typical(f"adaptive {key}")[1:]) < 0).all()
                for key in ("residual", "first")
            ),
        ),
    ],
    "iterate": [
        QuestionCheck(
            "One round with 8 directions gives a poor estimate. Ten rounds…",
            lambda run: "mend it slowly" if last(run, "adaptive first") < 1 else "do not mend it",
        ),
        Claim(
            "each further one shrinks the error again",
            lambda run: (np.diff(run().typical("adaptive first")[:4]) < 0).all(),
        ),
    ],
    "digits": [
        PresetCheck(
            "The paper’s Figure 2a",
            lambda run: (np.diff([last(run, f"round {t} first") for t in (1, 2, 3)]) < 0).all(),
        ),
        PresetCheck(
            "The paper’s Figure 2b",
            lambda run: (
                np.diff([last(run, f"power {q} first") for q in range(3)]).argmin() == 0
                and last(run, "power 1 first") < last(run, "power 0 first")
            ),
        ),
    ],
    "risk": [
        Claim(
            "catches more of the signal, but also fits more of the noise",
            lambda run: 0 < run().typical("risk").argmin() < len(run().steps) - 1,
        )
    ],
}
