"""Numbers and names as people read them."""

import html
import math
import re
from collections.abc import Sequence

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 2) -> str:
    """0.042, 87, 12,400 or 3.1×10⁻⁹."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "−∞" if value < 0 else "undefined"
    if value == 0 or 1e-3 <= abs(value) < 1e5:
        text = f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"
    else:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        power = "10" + str(int(exponent)).translate(_RAISED)
        text = power if float(mantissa) == 1 else f"{float(mantissa):g}×{power}"
    return text.replace("-", "−")


def percent(share: float) -> str:
    """A part of a whole. Only none of it is 0%, and only all of it 100%."""
    return (
        "under 1%" if 0 < share <= 0.005 else "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"
    )


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 1 else f"{number(1000 * seconds)} ms"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str]) -> str:
    return " and ".join([", ".join(items[:-1]), items[-1]] if len(items) > 2 else items)


def without_markup(label: str) -> str:
    """A chart label as plain text."""
    marked = label.replace("<sub>", "_").replace("<sup>", "^").replace("<br>", " ")
    return html.unescape(re.sub(r"</?\w+>", "", marked))


def label_html(label: str) -> str:
    """A title or name, with its <sub> and <sup>. All else stays text."""
    parts = re.split(r"(</?(?:su[bp]|b|i)>)", label.replace("<br>", " "))
    parts[::2] = [html.escape(html.unescape(part), quote=False) for part in parts[::2]]
    return "".join(parts)


def to_html(words: str) -> str:
    """Words with **bold**, <sub>, <sup> and code spans. All else stays text."""
    parts = re.split(r"(`+) (.*?) \1(?!`)", html.escape(words, quote=False))
    for k in range(0, len(parts), 3):
        parts[k] = re.sub(r"&lt;(/?su[bp])&gt;", r"<\1>", parts[k])
        parts[k] = re.sub(r"\*\*(.+?)\*\*(?!\*)", r"<b>\1</b>", parts[k])
        if k:
            parts[k - 2 : k] = "", f"<code>{parts[k - 1]}</code>"
    return "".join(parts)


def to_markdown(words: str) -> str:
    """The same words for a widget's label, which takes no HTML."""
    words = re.sub(
        r"<sub>(.*?)</sub>", r"$_{\\text{\1}}$", re.sub(r"\bx\*(?!\*(?!\*))", r"x\\*", words)
    )
    return re.sub(r"<sup>(.*?)</sup>", r"$^{\\text{\1}}$", words)


def literal_markdown(text: str) -> str:
    """Someone's own text, safe to use in Markdown: a code span is the one place it is inert."""
    flat = " ".join(text.split()) or " "
    fence = "`" * (1 + max(map(len, re.findall("`+", flat)), default=0))
    return f"{fence} {flat} {fence}"


def literal_cell(text: str) -> str:
    """Someone's own text as the first cell of a CSV line, inert whatever the locale splits at."""
    if text.lstrip()[:1] in ("=", "+", "-", "@"):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,;"\t\r\n]', text) else text


def inner_cell(text: str) -> str:
    """The same for any cell. A reader that splits at semicolons heeds no quotes after a comma."""
    return literal_cell(re.sub(r'(?<=[;\t\r\n])(?=[\s"]*[=+\-@])', "'", text))
