import numpy as np

from sketchviz.lessons.common.picture import SMALL, blur, directions
from sketchviz.lessons.ridge import static
from sketchviz.lessons.ridge.picture import STRONG, WEAK, look
from sketchviz.lessons.ridge.sweep import kept
from tests.statements import ChallengeCheck, Claim, PresetCheck, QuestionCheck, Run


def move_of_sharpest(run: Run) -> str:
    ratio = run().sharpest / run(noise=1e-4).sharpest
    return "Larger" if ratio > 2 else "Smaller" if ratio < 0.5 else "The same"


def fine_patterns_are_weak(_: Run) -> bool:
    sigma, V = directions(SMALL)
    strong, weak = (np.abs(np.diff(V[:, j].reshape(SMALL, SMALL))).sum() for j in (STRONG, WEAK))
    return weak > 5 * strong and sigma[WEAK] < 1e-3 < 0.5 < sigma[STRONG]


def both_ends_fail(run: Run) -> bool:
    return (look(run(), 1e-5), look(run(), 0.1)) == ("Static", "Blurry")


def noise_overtakes(run: Run) -> bool:
    distances = blur(SMALL).distance(run().restored)
    return 700 <= static.COUNTS[distances.argmin()] <= 1000 and distances[-1] > 1


STATEMENTS = {
    "picture": [
        PresetCheck("Almost no penalty", lambda run: run().distance(1e-5) > 1),
        PresetCheck("Too much penalty", lambda run: look(run(), 0.15) == "Blurry"),
        QuestionCheck(
            "The measurements get 100 times noisier. The sharpest ν is then…", move_of_sharpest
        ),
        QuestionCheck(
            "With 100 times less noise, how does the picture look at ν = 0.00001?",
            lambda run: look(run(), 1e-5),
        ),
        ChallengeCheck({"nu": 0.025}, cheats=[{"nu": 1e-3}, {"nu": 1.0}]),
        Claim("blur leaves the fine ones so weak", fine_patterns_are_weak),
        Claim("too much is blurry, too little is grainy static", both_ends_fail),
        Claim("sharpest near ν = 0.0015", lambda run: 1e-3 <= run().sharpest <= 2.5e-3),
        Claim(
            "It moves to about 0.01", lambda run: 6e-3 <= run().sharpest <= 0.025, {"noise": 1e-3}
        ),
    ],
    "static": [Claim("a tiny strength makes it huge", noise_overtakes)],
    "count": [Claim("about 870 of the 2,304 directions", lambda _: abs(kept(1e-3) - 870) < 5)],
}
