from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def share(run: Run, route: str) -> float:
    """The error at the largest m, relative to the answer's length."""
    return run().typical(route)[-1] / run().facts["length"]


STATEMENTS = {
    "corner": [
        PresetCheck("Too few directions", lambda run: run().errors.min() > 0.3),
        QuestionCheck(
            "Slope 0 fits the corner of |miss|. If every row on a corner takes it, the answer is…",
            lambda run: "far off" if run().easy_error > 0.3 else "within 10%",
        ),
        ChallengeCheck({"decay": 0.5}, cheats=[{"decay": 0.95}]),
        Claim("only one is right", lambda run: (run().errors < 0.005).sum() == 1),
        Claim("the dual’s slope leaves well under 1%", lambda run: run().dual_error < 0.005),
    ],
    "kinks": [
        PresetCheck(
            "Support vectors",
            lambda run: run().supporting[-1].mean() > 0.5 > 3 * run().on_kink[-1].mean() > 0,
        ),
        Claim(
            "under a fifth of the rows are on a corner", lambda run: run().on_kink[-1].mean() < 0.2
        ),
    ],
    "error": [
        PresetCheck(
            "The paper’s Figure 3",
            lambda run: 100 * share(run, "restricted") < share(run, "arbitrary"),
        ),
        PresetCheck("Too small a penalty", lambda run: share(run, "plain") > 1),
        QuestionCheck(
            "The directions grow until they hold nearly all the data. The easiest slopes’ error…",
            lambda run: "levels off" if share(run, "arbitrary") > 0.3 else "falls to zero",
        ),
        Claim(
            "That mends the slopes which the loss fixes, but not a careless choice",
            lambda run: share(run, "restricted") < 1e-4 and share(run, "arbitrary") > 0.3,
        ),
    ],
}
