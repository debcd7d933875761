"""Runs for the worker process, which must be able to import them."""

import os
from dataclasses import dataclass
from pathlib import Path

from sketchviz.charts import Chart
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.problems.dataset import Dataset


@dataclass(frozen=True)
class Settings:
    diary: Path
    deaths: int = 0
    upload: Dataset | None = None


def dying(settings):
    """Kills its process the first `deaths` times, and then says where it ran."""
    with settings.diary.open("a") as diary:
        diary.write("+")
    if len(settings.diary.read_text()) <= settings.deaths:
        os._exit(1)
    return os.getpid(), settings


def refusing(settings):
    raise SettingsError("Not these.")


def failing(settings):
    raise RuntimeError(f"secret in {__file__}")


def draw(result):
    return Chart([])
