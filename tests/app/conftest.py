from unittest.mock import Mock

import pandas  # noqa: F401  (else Plotly may find it half imported by the warm-up thread)
import pytest
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

from sketchviz.ui import jobs, stage
from tests.pages import ROOT, lesson


@pytest.fixture
def visit(monkeypatch):
    """Open a page in AppTest. Nothing polls there, so a run waits for its experiment."""
    monkeypatch.setattr(stage, "PATIENCE_SECONDS", 120)
    monkeypatch.setattr(jobs, "BRIEF_SECONDS", 120)
    monkeypatch.setattr(jobs, "ABANDONED_SECONDS", 120)
    # Each AppTest would search all installed packages for components, and the app uses none.
    monkeypatch.setattr(BidiComponentManager, "discover_and_register_components", Mock())

    def open_page(name, query=None, **values):
        """`values` are spelled as in today's links, and `query` is taken as it is.

        With neither, it opens the first view in Explore.
        """
        app = AppTest.from_file(str(ROOT / "pages" / f"{name}.py"), default_timeout=120)
        spelled = {key: lesson(name).by_key[key].spell(value) for key, value in values.items()}
        explore = {"v": "3", "view": next(iter(lesson(name).tabs))} if values or not query else {}
        app.query_params.update(explore | spelled | (query or {}))
        app.run()
        assert not app.exception, (
            values,
            app.exception[0].stack_trace[-3:],
            app.exception[0].message,
        )
        return app

    return open_page
