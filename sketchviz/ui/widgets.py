"""Ties a widget to a value that other things may change too."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st


@dataclass
class Widgets:
    editions: dict[str, int] = field(default_factory=dict)  # the newest of each widget
    shown: dict[str, Any] = field(default_factory=dict)  # the value of each edition, by its key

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
        edition = self.editions.get(name, 0)
        edition += self.shown.get(f"{name}.{edition}", value) != value
        self.editions[name] = edition
        key = f"{name}.{edition}"
        self.shown[key] = value

        def report() -> None:
            # Every request lists all widgets that the browser has, and Streamlit calls any that it
            # has forgotten changed. So only a new value is believed. It may come from an earlier
            # edition, which the visitor moved before its replacement arrived.
            if key in st.session_state and read(raw := st.session_state[key]) != self.shown[key]:
                self.shown[key] = read(raw)
                take(raw)

        return {"key": key, "on_change": report}
