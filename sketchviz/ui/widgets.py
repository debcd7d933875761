"""Ties a widget to a value that other things may change too."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st


@dataclass
class Widgets:
    shown: dict[str, tuple[int, Any]] = field(default_factory=dict)  # each one's edition and value

    def bind(
        self,
        name: str,
        value: Any,
        take: Callable[[Any], None],
        read: Callable[[Any], Any] = lambda raw: raw,
    ) -> dict[str, Any]:
        """The `key` and `on_change` of a widget that shows `value`.

        The widget is replaced when something else changes its value: writing to its session state
        instead is lost if another run follows at once.
        """
        edition, shown = self.shown.get(name, (0, value))
        edition += shown != value
        self.shown[name] = edition, value
        key = f"{name}.{edition}"

        def report() -> None:
            # Every request lists all widgets that the browser has, and Streamlit calls any that it
            # has forgotten changed. So only a current widget with a new value is believed.
            current, shown = self.shown[name]
            if current == edition and key in st.session_state:
                raw = st.session_state[key]
                if read(raw) != shown:
                    self.shown[name] = edition, read(raw)
                    take(raw)

        return {"key": key, "on_change": report}
