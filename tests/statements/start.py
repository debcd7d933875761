import numpy as np

from tests.statements import Claim, Run


def loses_little(run: Run) -> bool:
    return run().distances[-1] < run().whole + 0.025


def error_follows_a_square_root(run: Run) -> bool:
    result = run()
    misses = np.median(np.abs(result.slopes - result.slope), axis=0)
    return -0.65 < np.polyfit(np.log(result.sizes[8:]), np.log(misses[8:]), 1)[0] < -0.4


STATEMENTS = {
    "picture": [
        Claim("with enough mixtures little is lost", loses_little),
        Claim("a far smaller problem with nearly the same answer", loses_little),
        Claim(
            "about 11% off the photograph, against 9% from all the data",
            lambda run: abs(run().distances[-1] - 0.11) < 0.01 and round(run().whole, 2) == 0.09,
        ),
    ],
    "idea": [
        Claim(
            "a few mixtures give nearly the same slope",
            lambda run: np.median(np.abs(run().slopes[:, 15] / run().slope - 1)) < 0.1,
        ),
        Claim("four times the mixtures halve the error", error_follows_a_square_root),
    ],
}
