import numpy as np

from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.your_data import choose
from sketchviz.lessons.your_data.choose import FEATURES
from sketchviz.lessons.your_data.leverage import UNCENTRED
from tests.statements import ChallengeCheck, Claim, PresetCheck, Run


def automatic_sketches(run: Run) -> bool:
    return run().sketched(run().traces[-1])


def dips(result: choose.Result) -> bool:
    return result.held_out[result.best] < 0.9 * min(result.held_out[0], result.held_out[-1])


def rises(result: choose.Result) -> bool:
    return bool((np.diff(result.fitted) > -1e-9 * result.fitted[1:]).all())


def has_a_lone_row(run: Run) -> bool:
    return run().scores.max() > 1 - 1e-9


STATEMENTS = {
    "race": [
        PresetCheck(
            "Where it can pay",
            lambda run: automatic_sketches(run) and "CG" not in leaders(run().seconds),
            timed=True,
        ),
        PresetCheck(
            "Too easy", lambda run: not automatic_sketches(run) and not run().pays, timed=True
        ),
        PresetCheck(
            "Dependent columns",
            lambda run: run().lacks_rank and np.count_nonzero(run().sigma == 0) == 3,
        ),
        Claim("a small table is quick to solve directly", lambda run: not run().pays, timed=True),
    ],
    "choose": [
        PresetCheck("Fitting the noise", lambda run: dips(run()) and rises(run())),
        Claim("too much damps the signal", lambda run: run().held_out[-1] > run().held_out[0]),
        Claim("rows, which the fit never saw", lambda run: rises(run()), FEATURES),
        Claim("Too little can let the fit follow noise", lambda run: dips(run()), FEATURES),
    ],
    "leverage": [
        PresetCheck("Rare pixels", has_a_lone_row),
        Claim("when few others carry the same information", has_a_lone_row, UNCENTRED),
    ],
    "spectrum": [ChallengeCheck({"nu": 300.0}, cheats=[{"nu": 1e4}])],
}
