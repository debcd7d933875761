"""The words and formulas of a step as HTML and MathML, with a figure's numbers put in.

Words may use **bold**, <sub>, <sup>, $LaTeX$ and [some words](colour). A formula is LaTeX, in which
\\textcolor{colour}{…} takes the same colours. In both, @name or @{name:format} stands for a number.
The symbols m, ν and S, and the numbers @m and @nu, take their colours by themselves.
"""

import html
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from numbers import Integral
from typing import Any
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

from sketchviz.charts import palette
from sketchviz.charts.text import number, to_html

Numbers = Mapping[str, Any]
COLOURS = {
    "m": palette.SIZE.colour,
    "nu": palette.PENALTY.colour,
    "S": palette.BLUE,
    "grey": palette.GREY,
    "blue": palette.BLUE,
    "orange": palette.ORANGE,
    "red": palette.RED,
    "pink": palette.PINK,
    "sky": palette.SKY,
    "olive": palette.OLIVE,
    "brown": palette.BROWN,
    "navy": palette.NAVY,
    **{name: style.colour for name, style in palette.METHOD_STYLES.items()},
    **{name: style.colour for name, style in palette.SKETCH_STYLES.items()},
}
_SYMBOLS = {"m": "m", "ν": "nu", "S": "S"}
_PLACEHOLDER = re.compile(r"@(?:([A-Za-z]\w*)|\{(\w+)(?::([^}]*))?\})")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_UNSPACED = set("‖|/⊤∇∗*′")
_CLOSING = set(")]}⟩‖|")


def words(text: str, numbers: Numbers | None = None) -> str:
    """One run of prose."""
    parts = text.split("$")
    formulas = [_mathml(_with_numbers(latex, numbers or {})) for latex in parts[1::2]]
    prose = _PLACEHOLDER.sub(lambda found: _in_prose(found, numbers or {}), "\0".join(parts[::2]))
    marked = re.sub(
        r"\[([^\]]+)\]\((\w+)\)",
        lambda found: f'<b class="{_colour_class(found[2])}">{found[1]}</b>',
        to_html(prose),
    )
    # A line must not break between a formula and the comma after it.
    return re.sub(
        r"\0([.,:;?)]*)",
        lambda found: f'<span class="sv-inline">{formulas.pop(0)}{found[1]}</span>',
        marked,
    )


def paragraphs(text: str, numbers: Numbers | None = None) -> str:
    """Prose in which a blank line starts a paragraph."""
    return "".join(f"<p>{words(part, numbers)}</p>" for part in text.split("\n\n") if part.strip())


def formula(lines: Sequence[str], numbers: Numbers | None = None) -> str:
    """Lines one above the other, lined up at their `&&` where they have one."""
    cells = []
    for line in lines:
        left, aligned, right = _with_numbers(line, numbers or {}).partition("&&")
        if aligned:
            cells.append(f'<span class="sv-left">{_mathml(left, display=True)}</span>')
            cells.append(f"<span>{_mathml(right, display=True)}</span>")
        else:
            cells.append(f'<span class="sv-whole">{_mathml(left, display=True)}</span>')
    return "".join(cells)


def matrix(entries: Any, colours: Mapping[tuple[int, int], str] | None = None) -> str:
    """LaTeX for a small matrix. `colours` names a colour for some of its (row, column) places."""

    def cell(place: tuple[int, int], entry: Any) -> str:
        text = _as_latex(entry if isinstance(entry, str) else number(float(entry) + 0.0, 3))
        return rf"\textcolor{{{colours[place]}}}{{{text}}}" if place in (colours or {}) else text  # type: ignore[index]

    rows = (" & ".join(cell((i, j), e) for j, e in enumerate(row)) for i, row in enumerate(entries))
    return r"\begin{pmatrix}" + r" \\ ".join(rows) + r"\end{pmatrix}"


def colour_css() -> str:
    return "\n".join(
        f".sv-ink-{name} {{ --colour: {colour}; }} "
        f".sv-dark .sv-ink-{name} {{ --colour: {palette.ON_DARK[colour]}; }}"
        for name, colour in COLOURS.items()
    )


def _colour_class(name: str) -> str:
    if name not in COLOURS:
        raise ValueError(f"{name!r} is not a colour: {', '.join(COLOURS)} are.")
    return f"sv-ink sv-ink-{name}"


def _spelled(found: re.Match[str], numbers: Numbers) -> tuple[str, str]:
    """A placeholder's name, and its number as text."""
    name = found[1] or found[2]
    if name not in numbers:
        raise ValueError(f"@{name} is not a number of this figure: {', '.join(numbers)} are.")
    value = numbers[name]
    if isinstance(value, str):
        return name, value
    if found[3]:
        return name, format(value, found[3]).replace("-", "−")
    return name, f"{value:,}" if isinstance(value, Integral) else number(value, 3)


def _in_prose(found: re.Match[str], numbers: Numbers) -> str:
    name, text = _spelled(found, numbers)
    return f"[{text}]({name})" if name in ("m", "nu") else text


def _with_numbers(latex: str, numbers: Numbers) -> str:
    def put_in(found: re.Match[str]) -> str:
        name, text = _spelled(found, numbers)
        text = _as_latex(text)
        return rf"\textcolor{{{name}}}{{{text}}}" if name in ("m", "nu") else f"{{{text}}}"

    return _PLACEHOLDER.sub(put_in, latex)


def _as_latex(text: str) -> str:
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: f"^{{{raised[0].translate(_LOWERED)}}}", text)
    return re.sub(r"(?<!\\)%", r"\\%", text).replace("×", r"\times ").replace("−", "-")


@lru_cache(maxsize=4096)
def _mathml(latex: str, *, display: bool = False) -> str:
    if not latex.strip():
        return ""
    # Or the comma in 1,024 would be spaced as in a list.
    root = convert_to_element(re.sub(r"\b\d{1,3}(,\d{3})+\b", r"\\text{\g<0>}", latex))
    root.attrib = {"displaystyle": "true"} if display else {}
    for parent in root.iter():
        for child in parent:
            child.text = html.unescape(child.text or "")
            if child.text.startswith("\\"):
                raise ValueError(f"{child.text} is not known LaTeX, in {latex!r}.")
        for place in range(len(parent)):
            _colour(parent, place)
            _space(parent, place, leads=parent is not root[0])
    for radical in root.iter("msqrt"):  # or over a small letter it hangs below the line
        radical.append(Element("mspace", height="0.62em"))
    return tostring(root, encoding="unicode", short_empty_elements=False)


def _colour(parent: Element, place: int) -> None:
    node = parent[place]
    in_a_name = node.text == "S" and place == 1 and parent.tag.startswith("msub")  # as in C_S
    if "mathcolor" in node.attrib:
        node.set("class", _colour_class(node.attrib.pop("mathcolor")))
    elif node.tag == "mi" and node.text in _SYMBOLS and not in_a_name:
        node.set("class", _colour_class(_SYMBOLS[node.text]))
    if node.text in ("ν", "κ"):
        node.set("mathvariant", "normal")  # in italics they look like v and x


def _space(parent: Element, place: int, *, leads: bool) -> None:
    """Space a symbol as TeX would. A browser judges by its place in the row alone.

    A row that does not `lead` may carry on from the line above, as in "= 2".
    """
    node, before = parent[place], parent[place - 1] if place else None
    if node.text in ("±", "∓", "×", "·") and parent.tag == "mrow":
        node.tag = "mo"
    if node.tag == "mi" and len(node.text or "") > 1 and (node.text or "").isalpha():
        node.set("class", "sv-function")
    if node.tag != "mo":
        return
    after_operator = before is not None and before.tag == "mo" and before.text not in _CLOSING
    sign = node.text in ("−", "+", "±") and (after_operator or (before is None and leads))
    if sign or node.text in _UNSPACED:
        node.attrib |= {"lspace": "0", "rspace": "0"}
