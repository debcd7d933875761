"""The topics page as HTML: every term that a step teaches, the notation, and further reading."""

import html
from collections.abc import Callable

from sketchviz.charts.typeset import words
from sketchviz.lessons.common import contents, versions

NOTATION = {
    "A": "The data: $n$ rows, one for each equation, and $d$ columns, one for each unknown.",
    "y": "The $n$ measurements.",
    r"x,\; x^*": "The $d$ unknowns, and their best values.",
    r"\nu": "The weight of the ridge penalty. Others write $\\lambda$ or alpha for $\\nu^2$.",
    "f": r"The objective, $\tfrac12\|Ax-y\|^2+\tfrac12\nu^2\|x\|^2$.",
    r"\sigma_j": "The singular values of $A$, largest first.",
    "d_e": "The effective dimension.",
    "S": r"The sketch: a random matrix, scaled so that $S^\top S$ is $I$ on average.",
    "m": "The sketch size.",
    "H": r"The Hessian of $f$, $A^\top A+\nu^2I$.",
    "H_S": r"The sketched Hessian, $(SA)^\top SA+\nu^2I$.",
    "C_S": r"$H^{-1/2}H_SH^{-1/2}$, whose eigenvalues $\lambda$ measure the sketch’s distortion.",
    r"\kappa": "A condition number: the largest eigenvalue over the smallest.",
    r"\mu": "A step size.",
}
PAPERS = [
    (
        "Lacotte and Pilanci",
        "Fast Convex Quadratic Optimization Solvers with Adaptive Sketching-based Preconditioners",
    ),
    ("Lacotte and Pilanci", "Faster Least Squares Optimization"),
    ("Chowdhury, Yang and Drineas", "An Iterative, Sketching-based Framework for Ridge Regression"),
    (
        "Lacotte and Pilanci",
        "Adaptive and Oblivious Randomized Subspace Methods for High-Dimensional Optimization: "
        "Sharp Analysis and Lower Bounds",
    ),
    (
        "Agarwal, Kakade, Kidambi, Lee, Netrapalli and Sidford",
        "Leverage Score Sampling for Faster Accelerated Regression and ERM",
    ),
]
SURVEYS = [
    ("Martinsson and Tropp", "Randomized Numerical Linear Algebra: Foundations and Algorithms"),
    ("Woodruff", "Sketching as a Tool for Numerical Linear Algebra"),
    ("Halko, Martinsson and Tropp", "Finding Structure with Randomness"),
]


def topics_html(address: Callable[[str, str], str]) -> str:
    """`address` makes a link from a lesson's name and a query."""
    terms = []
    for name in contents.LESSONS:
        for number, step in enumerate(contents.read(name)[1], 1):
            query = f"v={versions.CURRENT}&step={number}"
            link = (
                f'<a href="{html.escape(address(name, query))}" data-page="{name}">'
                f"{contents.title(name)}, step {number}</a>"
            )
            terms += [(term, link) for term in step.teaches]
    entries = "".join(
        f"<dt>{words(term.name)}</dt><dd><p>{words(term.definition)}</p>"
        + (f'<p class="sv-term-formula">{words(f"${term.formula}$")}</p>' if term.formula else "")
        + f"<p>{link}</p></dd>"
        for term, link in sorted(terms, key=lambda pair: pair[0].name.casefold())
    )
    symbols = "".join(
        f"<dt>{words(f'${symbol}$')}</dt><dd>{words(meaning)}</dd>"
        for symbol, meaning in NOTATION.items()
    )
    return (
        "<h1>Topics</h1><p>The standard terms, each with the step that teaches it. The notation "
        "and further reading follow.</p>"
        f'<dl class="sv-terms">{entries}</dl>'
        f'<h2>Notation</h2><dl class="sv-notation">{symbols}</dl>'
        f"<h2>Further reading</h2><h3>Surveys</h3>{_reading(SURVEYS)}"
        f"<h3>The five papers behind this course</h3>{_reading(PAPERS)}"
    )


def _reading(works: list[tuple[str, str]]) -> str:
    return f"<ul>{''.join(f'<li>{who}, <cite>{title}</cite>.</li>' for who, title in works)}</ul>"
