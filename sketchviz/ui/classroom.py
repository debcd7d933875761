"""The address and QR code that a room joins by."""

import os
from functools import lru_cache
from urllib.parse import urlsplit

import segno
import streamlit as st

ADDRESS_VARIABLE = "SKETCHVIZ_CLASSROOM_URL"
WARNING = "Anyone on this network can connect; there is no password."


def address() -> str | None:
    """Set only under --classroom."""
    return os.environ.get(ADDRESS_VARIABLE)


def page_url() -> str:
    """This page's URL as others can reach it: the lecturer's own may say localhost."""
    own = st.context.url or ""
    return f"{room}{urlsplit(own).path}" if (room := address()) else own


@lru_cache(maxsize=32)
def qr_code(url: str) -> str:
    return segno.make_qr(url, error="l").svg_data_uri(scale=5, light="white")


def show_qr_code(url: str) -> None:
    if len(url) <= 1000:  # a denser code cannot be scanned off a screen
        st.markdown(f"![QR code of the link]({qr_code(url)})")
