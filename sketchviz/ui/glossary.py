"""Explain each symbol on the screen where it appears."""

import html
import re
import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache

from sketchviz.charts import Chart, Panel
from sketchviz.charts.text import to_html
from sketchviz.ui.chart import static_text


class Glossary:
    def __init__(self, entries: dict[str, list[str]]) -> None:
        # Longest first, so that d<sub>e</sub> is not taken for d.
        self._entries = sorted(entries.items(), key=lambda entry: -len(entry[0]))
        spellings = (entry[2] if entry[2:] else re.escape(name) for name, entry in self._entries)
        terms = "|".join(f"(?P<t{k}>{spelling})" for k, spelling in enumerate(spellings))
        self.marked = lru_cache(maxsize=256)(self._marked)
        letter = "A-Za-z’"
        self._pattern = re.compile(
            rf"<code>.*?</code>|</?\w+>|&\w+;|(?<![{letter}])(?:{terms})(?![{letter}]|<sub>)"
        )

    def _marked(self, words: str) -> str:
        """As HTML, with the first use of each term explained."""
        seen = set()

        def mark(found: re.Match[str]) -> str:
            if not found.lastgroup or found.lastgroup in seen:
                return found[0]
            seen.add(found.lastgroup)
            short, more = self._entries[int(found.lastgroup[1:])][1][:2]
            return _term(found[0], f"{short[0].upper()}{short[1:]}. {more}")

        return self._pattern.sub(mark, to_html(words))

    def key(self, texts: Iterable[str]) -> str:
        """As HTML, every term in `texts` with what it is."""
        found = self._pattern.finditer(to_html(" . ".join(texts)))
        places = dict.fromkeys(int(term.lastgroup[1:]) for term in found if term.lastgroup)
        entries = (self._entries[place] for place in places)
        items = (_term(f"<b>{name}</b> {to_html(entry[0])}", entry[1]) for name, entry in entries)
        return f'<p class="sv-key">{" ".join(items)}</p>'


@cache
def of(lesson: str) -> Glossary:
    tables = tomllib.loads(static_text("glossary.toml"))
    entries = tables["all"] | tables.get(lesson, {})
    return Glossary({name: entry for name, entry in entries.items() if entry})


@lru_cache(maxsize=256)
def key(lesson: str, texts: tuple[str, ...]) -> str:
    return of(lesson).key(texts)


def words_in(chart: Chart) -> list[str]:
    """Every label that the chart shows."""
    words = [chart.sentence, chart.player.label if chart.player else ""]
    for panel in chart.panels:
        words.append(panel.title)
        if isinstance(panel, Panel):
            words += [panel.x.title, panel.y.title, *(rule.name for rule in panel.rules)]
            words += [series.name for series in panel.series if series.legend]
        else:
            words += [picture.name for picture in panel.pictures]
    return words


def _term(shown: str, explanation: str) -> str:
    return (
        f'<span class="sv-term" tabindex="0" data-tip="{html.escape(explanation)}">{shown}</span>'
    )
