"""Drag ν: the picture goes from static through sharp to blurry, as more directions are muted."""

from dataclasses import replace

import numpy as np

from sketchviz.charts import Chart, Gallery, Panel, Series
from sketchviz.charts.palette import BLUE, GREY, RED, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.lesson import Challenge, Preset, Question, Tab
from sketchviz.lessons.common.picture import SMALL, directions, pattern, picture
from sketchviz.lessons.common.spectrum_panel import spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.lessons.ridge import sweep
from sketchviz.lessons.ridge import sweep as shared
from sketchviz.lessons.ridge.sweep import SHOWN, Sweep, kept
from sketchviz.problems.picture import CREDIT

STRONG, WEAK = 11, 1100
_NEARLY = 1.15  # times the least distance still counts as sharp


def look(sweep: Sweep, nu: float) -> str:
    if sweep.distance(nu) <= _NEARLY * sweep.distance(sweep.sharpest):
        return "Sharp"
    return "Blurry" if nu > sweep.sharpest else "Static"


def _sentence(sweep: Sweep, nu: float) -> str:
    sigma = directions(SMALL)[0]
    stronger, clear = int(np.sum(sigma > nu)), shared.first_drowned(sweep.noise)
    gain = np.max(sigma / (sigma**2 + nu**2))
    why = {
        "Sharp": f"ν keeps {stronger:,} of the {sigma.size:,} directions, and mutes the rest, "
        "which hold little but noise",
        "Blurry": f"ν keeps only {counted(stronger, 'direction')}, though {clear:,} stand above "
        "the noise, "
        "so detail is lost",
        "Static": f"ν keeps {counted(stronger - clear, 'direction')} that noise has drowned, and "
        "undoing "
        f"their blur magnifies that noise up to {number(gain)} times",
    }
    verdict = look(sweep, nu)
    return f"**{verdict}:** {why[verdict]}."


def _spectrum(sweep: Sweep) -> Panel:
    sigma, nus = directions(SMALL)[0][SHOWN], np.array(sweep.nus)
    kept, drowned = sigma > nus[:, None], shared.first_drowned(sweep.noise) <= SHOWN
    parts = {
        ("Kept", BLUE): kept & ~drowned,
        ("Kept, but mostly noise", RED): kept & drowned,
        ("Muted", GREY): ~kept,
    }
    series = [
        Series(name, SHOWN + 1, np.where(inside, sigma, np.nan), Style(colour), "points", size=7)
        for (name, colour), inside in parts.items()
    ]
    panel = spectrum_panel(directions(SMALL)[0][: SHOWN[-1] + 1], nus, title="", series=series)
    return replace(panel, width=1.7)


def draw(sweep: Sweep) -> Chart:
    if sweep.restored is None:
        return shared.while_waiting()
    sigma, V = directions(SMALL)
    captions = [f"{look(sweep, nu)}: {sweep.distance(nu):.0%} off the photo" for nu in sweep.nus]
    examples = [
        pattern(f"{name} direction", V[:, j], f"blur leaves {number(100 * sigma[j])}%")
        for name, j in (("Strong", STRONG), ("Weak", WEAK))
    ]
    panels = (
        Gallery("", [picture("Restored picture", sweep.restored, captions)], width=1.1),
        _spectrum(sweep),
        Gallery("", examples, columns=1, width=0.65),
    )
    player = shared.nu_player(sweep, [_sentence(sweep, nu) for nu in sweep.nus])
    return Chart(panels, player=player, notes=[CREDIT])


VIEW = View(shared.Settings, shared.run, draw, swept="nu")

CLOSE_ENOUGH = 0.1


def judge(result: Sweep, frame: int) -> tuple[bool, str]:
    nu = result.nus[frame]
    words = f"ν = {number(nu)} leaves the picture {result.distance(nu):.1%} off."
    if result.distance(nu) > CLOSE_ENOUGH:
        return False, words
    best = all(result.distance(other) > CLOSE_ENOUGH for other in sweep.NUS if other > nu)
    return best, words + (f" Only {kept(nu):.0f} directions count." if best else " Mute more.")


TAB = Tab(
    "The penalty",
    "A picture is a sum of patterns, or **directions**, and blur leaves the fine ones so "
    "weak that noise drowns them. **Ridge regression** adds a penalty **ν** on large x, "
    "which mutes every direction weaker than ν, since fitting it would take too large an "
    "x. Drag the line: too much is blurry, too little is grainy static.",
    ["noise"],
    formula=[
        ("minimise", "over pictures x"),
        ("‖A x − y‖²", "blurred, it should match the data"),
        ("+ ν²‖x‖²", "and it should stay small"),
    ],
    presets=[
        Preset(
            "Almost no penalty",
            "The picture that fits the data best is mostly static: further from the "
            "photograph than a black square is.",
            {"nu": 1e-5},
        ),
        Preset(
            "Too much penalty",
            "Only coarse patterns are kept, so the picture is blurry.",
            {"nu": 0.15},
        ),
    ],
    questions=[
        Question(
            "The measurements get 100 times noisier. The sharpest ν is then…",
            ["Smaller", "The same", "Larger"],
            "Larger",
            "More directions drown, so more must be muted.",
            {"noise": 1e-2},
        ),
        Question(
            "With 100 times less noise, how does the picture look at ν = 0.00001?",
            ["Blurry", "Sharp", "Static"],
            "Sharp",
            "Static is magnified noise. With little noise, weak directions can be trusted.",
            {"noise": 1e-6, "nu": 1e-5},
        ),
    ],
    challenge=Challenge(
        "Mute as many directions as you can, and stay within 10% of the photograph.",
        {"nu": 1e-4},
        ["nu"],
        judge,
    ),
)
