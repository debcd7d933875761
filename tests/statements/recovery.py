import numpy as np

from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.recovery import range_finder
from sketchviz.lessons.recovery.picture import SIZES
from sketchviz.lessons.recovery.speed import SUBSPACE
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck
from tests.truth import svd_solution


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
        ChallengeCheck({"at": 192}, cheats=[{"at": 96}, {"at": 384}]),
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
        Claim(
            "it pays once the sketch misses almost nothing",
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
            "they lose only if they need many",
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
            "Power iterations",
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


def picture_errors(scene, kind):
    """Measured on the pictures themselves."""
    found = scene.result
    misses = found.by_kind[kind].estimates - found.exact
    return np.linalg.norm(misses, axis=(1, 2)) / np.linalg.norm(found.exact)


def over_frames(scene, name):
    return np.array([numbers[name] for numbers in scene.numbers])


def agrees_with_numpy(scene, m):
    """The missed part and the recovery error, from A and S by their definitions."""
    problem, quoted = scene.result.problem, scene.at(m)
    A, exact = problem.A, svd_solution(problem.A, problem.y, problem.nu)
    for kind, found in scene.result.sketches.items():
        Q = np.linalg.qr(found.S[:, :m])[0]
        x = Q @ svd_solution(A @ Q, problem.y, problem.nu)
        truth = (
            np.linalg.norm(A - A @ Q @ Q.T, 2),
            np.linalg.norm(x - exact) / np.linalg.norm(exact),
        )
        if not np.allclose([quoted[f"{kind}_missed"], quoted[kind]], truth):
            return False
    return np.isclose(quoted["best"], np.linalg.svd(A, compute_uv=False)[m])


def follows_the_spectrum(scene, _):
    ratios = over_frames(scene, "adaptive_missed") / over_frames(scene, "best")
    oblivious = over_frames(scene, "oblivious_missed")
    return (
        agrees_with_numpy(scene, 40)
        and 1 <= ratios.min() < ratios.max() < 10
        and oblivious.min() > 0.5
    )


def nineteen_is_the_least(_, after):
    least, fewer = after.at(19), after.at(18)
    return (
        np.isclose(least["best"], least["nu"])
        and fewer["best"] > 1.1 * fewer["nu"]
        and after.at(60)["adaptive"] < least["adaptive"] / 3
        and agrees_with_numpy(after, 19)
    )


def neither_wins(_, after):
    floor = np.sqrt(1 - over_frames(after, "m") / after.opening["d"])
    slow = range_finder.run(range_finder.Settings(decay=0.99, seed=after.values["seed"]))
    return slow.sketches["adaptive"].errors[-1] > 0.5 and all(
        np.allclose(over_frames(after, k), floor, atol=0.15) for k in after.result.sketches
    )


STEPS = [
    StepCheck(
        "sketches the unknowns",
        lambda s, _: s.result.adaptive.samples.shape[1] == s.opening["d"] > s.numbers[-1]["m"],
    ),
    StepCheck(
        "holds only about $m/d$",
        lambda s, _: (
            np.allclose(picture_errors(s, "oblivious"), over_frames(s, "oblivious"))
            and (over_frames(s, "oblivious") > 0.97 * over_frames(s, "floor")).all()
        ),
    ),
    StepCheck(
        "is also a combination of rows",
        lambda s, _: (
            np.allclose(picture_errors(s, "adaptive"), over_frames(s, "adaptive"))
            and s.at(512)["adaptive"] < s.at(512)["oblivious"] / 5
        ),
    ),
    StepCheck(
        "that becomes",
        lambda s, _: (
            min(s.opening["answer_share"], s.opening["adaptive_share"]) > 0.75
            and s.opening["oblivious_share"] < 0.25
        ),
    ),
    StepCheck("misses only a few times that", follows_the_spectrum),
    StepCheck("What is the least $m$", nineteen_is_the_least),
    StepCheck("favours no $v_j$", neither_wins),
    StepCheck(
        "wins when the singular values fall fast",
        lambda s, _: s.at(64)["adaptive"] < 0.03 and s.at(64)["oblivious"] > 0.6,
    ),
]
