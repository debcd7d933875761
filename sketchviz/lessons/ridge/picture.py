"""Drag ν: the picture goes from noisy through sharp to blurry, as ν damps more singular vectors."""

from dataclasses import replace

import numpy as np

from sketchviz.charts import Chart, Gallery, Panel, Series
from sketchviz.charts.palette import BLUE, GREY, RED, Style
from sketchviz.charts.text import number, percent
from sketchviz.lessons.common.lesson import Challenge, Tab
from sketchviz.lessons.common.picture import SMALL, credit, in_channels, pattern, singular_pairs
from sketchviz.lessons.common.spectrum_panel import spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.lessons.ridge import sweep as shared
from sketchviz.lessons.ridge.sweep import NUS, SHOWN, Sweep, kept

COARSE, FINE = 11, 1100  # j, from 0
CLOSE_ENOUGH = 0.1
_NEARLY = 1.15  # times the least error still counts as about right


def verdict(sweep: Sweep, nu: float) -> str:
    if sweep.error(nu) <= _NEARLY * sweep.error(sweep.best):
        return "about right"
    return "too large" if nu > sweep.best else "too small"


def _sentences(sweep: Sweep) -> list[str]:
    data, sigma = sweep.settings.data, singular_pairs(SMALL)[0]
    factors = shared.filter_factors(sigma, sweep.nus)
    amounts = np.linalg.norm(shared.signal(data), axis=0) / sigma
    noise = np.sqrt(len(data.truth)) * shared.noise_in(data) / sigma
    lost, let_in = (
        np.linalg.norm(part, axis=1) / np.linalg.norm(data.truth)
        for part in ((1 - factors) * amounts, factors * noise)
    )
    return [
        f"**ν is {verdict(sweep, nu)}.** It lies below {np.count_nonzero(sigma > nu):,} of the "
        f"{sigma.size:,} singular values. It takes away {percent(lost[k])} of the original, and "
        f"lets in noise of {percent(let_in[k])}."
        for k, nu in enumerate(sweep.nus)
    ]


def _spectrum(sweep: Sweep) -> Panel:
    sigma, nus = singular_pairs(SMALL)[0][: SHOWN[-1] + 1], np.array(sweep.nus)
    above, drowned = sigma[SHOWN] > nus[:, None], shared.first_drowned(sweep.settings) <= SHOWN
    parts = {
        ("Kept", BLUE): above & ~drowned,
        ("Kept, but mostly noise", RED): above & drowned,
        ("Damped by ν", GREY): ~above,
    }
    series = [
        Series(
            name, SHOWN + 1, np.where(inside, sigma[SHOWN], np.nan), Style(colour), "points", size=7
        )
        for (name, colour), inside in parts.items()
    ]
    return replace(spectrum_panel(sigma, nus, title="", series=series), width=1.7)


def draw(sweep: Sweep) -> Chart:
    if sweep.restored is None:
        return shared.while_waiting(sweep.settings)
    sigma, V = singular_pairs(SMALL)
    captions = [f"error {percent(sweep.error(nu))}" for nu in sweep.nus]
    examples = [
        pattern(f"Singular vector {j + 1:,}", V[:, j], f"σ = {number(sigma[j])}")
        for j in (COARSE, FINE)
    ]
    panels = (
        Gallery("", [in_channels("Result", sweep.restored, captions)], width=1.1),
        _spectrum(sweep),
        Gallery("", examples, columns=1, width=0.65),
    )
    player = shared.nu_player(sweep.nus, _sentences(sweep), sweep.best)
    return Chart(panels, player=player, notes=[credit(sweep.settings.photo)])


VIEW = View(shared.Settings, shared.run, draw, swept="nu")


def judge(result: Sweep, frame: int) -> tuple[bool, str]:
    nu = result.nus[frame]
    words = f"ν = {number(nu)} leaves an error of {result.error(nu):.1%}."
    if result.error(nu) > CLOSE_ENOUGH:
        return False, words
    best = all(result.error(other) > CLOSE_ENOUGH for other in NUS if other > nu)
    more = f"Only about {kept(nu):.0f} singular vectors count." if best else "It can be larger."
    return best, f"{words} {more}"


TAB = Tab(
    "The penalty",
    "**Ridge regression** damps every singular vector whose singular value is below the penalty "
    "ν. Drag the line: too large a ν loses the picture, and too small a ν lets noise in.",
    ["noise", "colour"],
    challenge=Challenge(
        "Find the largest ν that keeps the error within 10%.", {"nu": 1e-4}, ["nu"], judge
    ),
)
