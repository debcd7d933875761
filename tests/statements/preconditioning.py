import numpy as np
from scipy import linalg

from sketchviz.lessons.preconditioning import by_hand, paths
from sketchviz.lessons.preconditioning.objective import SIZES
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run, StepCheck


def runs_away_below_half_the_step(run: Run) -> bool:
    result = run()
    margins = [2 * each.eigenvalues[0] / result.settings.step for each in result.sketches]
    pairs = zip(margins, result.growth.values(), strict=True)
    return all((margin < 1) == (growth > 1) for margin, growth in pairs)


STATEMENTS = {
    "valley": [
        PresetCheck(
            "A sketch that does harm", lambda run: run().plain_steps == 1 < run().ihs_steps[3]
        ),
        ChallengeCheck({"condition": 100.0, "at": 16}, cheats=[{"condition": 100.0}, {"at": 16}]),
        Claim(
            "they are nearly round",
            lambda run: np.ptp(np.log(run().sketches[SIZES.index(24)].eigenvalues)) < np.log(4),
        ),
    ],
    "once": [
        Claim("minimum in the wrong place", lambda run: run().misses[12][0] > 1e-3),
        Claim(
            "the steps close in on x*",
            lambda run: all(miss[-1] < miss[0] for miss in run().misses.values()),
        ),
    ],
    "overshoot": [
        PresetCheck("Shorter steps", lambda run: run().growth[4] < 1 < run(step=1.0).growth[4]),
        PresetCheck("Let PCG choose", lambda run: run().growth[4] < 1e-9),
        Claim("it lands higher on the far side", runs_away_below_half_the_step),
    ],
}


def points(scene, name):
    series = next(each for each in scene.chart.panels[0].series if each.name == name)
    return np.stack(np.broadcast_arrays(series.x, series.y), axis=-1)


def heights(objective, path):
    """f(x) − f(x*), from A and y."""
    best = np.linalg.lstsq(objective.A, objective.y)[1][0]
    return (np.sum((path @ objective.A.T - objective.y) ** 2, axis=-1) - best) / 2


def zigzags(scene, _):
    moves = np.diff(points(scene, "Gradient descent"), axis=0)
    return (np.sum(moves[1:] * moves[:-1], axis=1) < 0).all()


def shrinks_by_the_formula(scene, _):
    drawn = zip(scene.result, points(scene, "Gradient descent"), scene.numbers, strict=True)
    for result, path, numbers in drawn:
        objective = result.plain.objective
        errors = heights(objective, path)
        kappa = np.linalg.cond(objective.A) ** 2
        if not np.allclose([kappa, errors[1] / errors[0]], [numbers["kappa"], numbers["rate"]]):
            return False
        if np.argmax(errors <= 1e-4 * errors[0]) != numbers["steps"]:
            return False
    return True


def is_the_step_on_the_card(_, after):
    A, SA, x = by_hand.A, by_hand.S @ by_hand.A, by_hand.START
    return (
        np.array_equal(A.T @ (A @ x - by_hand.Y), [-20, 122])
        and np.array_equal(SA.T @ SA, np.diag([16, 100]))
        and np.allclose(after.result[[1, -1]], [[1.25, 0.78], [2, 1]], atol=0.01)
    )


def only_the_sketch_sets_the_speed(before, after):
    sketched = after.result.sketches[SIZES.index(paths.OPENING) - paths.FIRST]
    A = sketched.objective.A
    low, high = linalg.eigvalsh(sketched.root @ sketched.root, A.T @ A)
    return (
        np.isclose(high / low, before.opening["kappa"])
        and after.opening["steps"] == before.opening["steps"]
        and after.opening["plain_steps"] > 3 * before.opening["plain_steps"]
    )


def only_ihs_arrives(scene, _):
    objective = scene.result.plain.objective
    once = heights(objective, points(scene, "Sketch-and-solve")[:, 0])
    return once.min() > 1e-5 and heights(objective, points(scene, "IHS")[:, -1]).max() < 1e-6


def diverges_past_twice_the_eigenvalue(scene, _):
    def growth(sketched, share):
        path = sketched.path(np.ones(2), share * 2 * sketched.eigenvalues[0], 200)
        return np.linalg.norm(path[-1] / path[0])

    return all(growth(each, 0.95) < 1 < growth(each, 1.05) for each in scene.result.sketches)


STEPS = [
    StepCheck("it points across the ellipse", zigzags),
    StepCheck("each step multiplies the **error**", shrinks_by_the_formula),
    StepCheck("lands on $x^*$", lambda s, _: np.allclose(points(s, "−H⁻¹∇f")[-1], 0)),
    StepCheck(
        "is roughly that of $H$",
        lambda s, _: s.opening["kappa"] < 8 and 3 * s.opening["steps"] < s.opening["plain_steps"],
    ),
    StepCheck("The step lands on (1.25, 0.78)", is_the_step_on_the_card),
    StepCheck("narrows along with $H$", only_the_sketch_sets_the_speed),
    StepCheck("IHS can end only at $x^*$", only_ihs_arrives),
    StepCheck("twice the smallest eigenvalue", diverges_past_twice_the_eigenvalue),
]
