"""A visitor's own data. It lives in their session alone, and never enters a link."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.lessons.your_data.data import prepared
from sketchviz.problems.dataset import Dataset
from sketchviz.ui import worker
from sketchviz.ui.controls import Choice, Values

HOME_PAGE = "your_data"


@dataclass
class Upload:
    data: Dataset | None = None
    preparation: tuple[bool, bool] = (True, False)  # intercept and standardise, as last chosen
    _prepared: dict[Any, Dataset] = field(default_factory=dict)

    def forget(self) -> None:
        self.data, self._prepared = None, {}

    def for_lessons(self) -> Dataset | None:
        """Centred and scaled as on its own page, since other lessons have no such controls."""
        key = self.data, self.preparation
        if self.data and key not in self._prepared:
            self._prepared = {key: worker.call(prepared, self.data, *self.preparation)}
        return self._prepared.get(key)


def current() -> Upload:
    if get_script_run_ctx(suppress_warning=True) is None:
        return Upload()
    return st.session_state.setdefault("upload", Upload())


def setting(page: str, values: Values) -> dict[str, Any]:
    """The `upload` field of a page's settings."""
    upload = current()
    if page == HOME_PAGE:
        upload.preparation = values["intercept"], values["standardise"]
    if values.get("data") != UPLOAD:
        return {}
    return {"upload": upload.data if page == HOME_PAGE else upload.for_lessons()}


@dataclass(frozen=True)
class DataChoice(Choice):
    """Also offers the upload, to the visitor who has one."""

    def offered(self) -> Mapping[str, str]:
        return {**self.options, UPLOAD: "Your upload"} if current().data else self.options
