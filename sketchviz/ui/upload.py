"""A visitor's own data. It lives in their session alone, and never enters a link."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from sketchviz.lessons.common.controls import Control, Values
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.lessons.common.shared_controls import DataChoice
from sketchviz.lessons.your_data.data import prepared
from sketchviz.problems.dataset import Dataset
from sketchviz.ui import worker

HOME_PAGE = "your_data"


@dataclass
class Upload:
    data: Dataset | None = None
    name: str = "Your upload"  # its file and target, for pins and downloads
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


def is_missing(control: Control, code: str) -> bool:
    """Whether `code` chooses an upload that this visitor does not have."""
    return isinstance(control, DataChoice) and code == UPLOAD and not current().data


def parse(control: Control, text: str) -> Any:
    """`control.parse`, which also refuses a missing upload."""
    if is_missing(control, text):
        raise ValueError(text)
    return control.parse(text)
