"""One visitor's hold on the playground's jobs: one for the spectrum, and one for each plot."""

import json
import secrets
from dataclasses import dataclass, field, replace
from typing import Any

from sketchviz.charts import Chart
from sketchviz.charts.plot import listed
from sketchviz.charts.spec import serialised
from sketchviz.charts.text import to_html
from sketchviz.lessons.playground.plots import PLOTS, SPECTRUM, UNUSED, VIEWS
from sketchviz.lessons.playground.settings import Settings
from sketchviz.ui import jobs
from sketchviz.ui.jobs import Job


@dataclass
class Feed:
    """One job, and what the browser was last sent of it."""

    name: str
    job: Job | None = None
    number: int = 0  # counts the settings asked for
    serial: int = 0  # counts the messages
    message: bytes = b""
    session: str = field(default_factory=lambda: secrets.token_hex(4))
    _sent: tuple[Any, ...] = ()

    @property
    def running(self) -> bool:
        return bool(self.job and (self.job.abandoned or not self.job.ended.is_set()))

    @property
    def chart(self) -> Chart | None:
        """Once it is complete."""
        job = self.job
        return job.drawn.chart if job and job.drawn and not (self.running or job.error) else None

    def follow(self, settings: Settings) -> None:
        """Ask only for what the plot depends on. Moving m among its frames computes nothing."""
        view, earlier = VIEWS.get(self.name, SPECTRUM), self.job
        wanted = replace(settings, **{key: view.defaults[key] for key in UNUSED[self.name]})
        if earlier and replace(wanted, m=earlier.settings.m) == earlier.settings:
            wanted = earlier.settings if wanted.sizes == earlier.settings.sizes else wanted
        if earlier and wanted == earlier.settings and self.chart:
            return
        if not earlier or wanted != earlier.settings:
            self.number += 1
            if earlier:
                earlier.release(self.session)
        self.job = jobs.watch(view, wanted, self.session)

    def has_news(self, pin: Chart | None) -> bool:
        """If so, `message` now holds it."""
        job, running = self.job, self.running
        assert job is not None
        drawn, sent = job.drawn, self._sent
        now = (job, drawn, pin, running)
        if not (drawn or job.error) or (
            sent and all(a is b for a, b in zip(now, sent, strict=True))
        ):
            return False
        self._sent, self.serial = now, self.serial + 1
        news: dict[str, Any] = {"name": self.name, "job": self.number, "running": running}
        news |= {"session": self.session, "serial": self.serial, "error": to_html(job.error)}
        if drawn and self.name not in PLOTS:
            news["sigma"] = listed(drawn.result)
        elif drawn and drawn.chart.player:
            news["spec"] = serialised(drawn.chart.with_pinned(pin)) if pin else drawn.spec
            news["sizes"] = list(drawn.chart.player.values)
            news["longest"] = to_html(max(drawn.chart.player.sentences or [""], key=len))
            news["notes"] = to_html(" ".join(drawn.chart.notes))
        self.message = json.dumps(news).encode()
        return True
