"""A visitor's own photograph. It lives in their session alone, and never enters a link.

It comes over the WebSocket, since Streamlit's uploader writes a large file to disk on the way.
"""

import base64
import secrets
from dataclasses import dataclass
from typing import Any

import streamlit as st

from sketchviz.lessons.common.view import View
from sketchviz.problems.photo import FORMATS, MOST_BYTES, MOST_PIXELS, check_size, read_photo
from sketchviz.problems.picture import Photo
from sketchviz.ui import worker

LIMITS = f"{FORMATS}, up to {MOST_BYTES // 10**6} MB and {MOST_PIXELS // 10**6} megapixels."
_LONGEST_NAME = 80


@dataclass
class OwnPhoto:
    photo: Photo | None = None
    tag: str = ""  # by which the browser tells one photograph from the next
    request: Any = None  # the browser's name for the last one that was answered
    refusal: str = ""  # of that request

    def keep(self, photo: Photo | None) -> None:
        if photo != self.photo:
            self.photo, self.tag = photo, secrets.token_hex(4) if photo else ""

    def receive(self, sent: dict[str, Any]) -> None:
        """A file's `name`, `size` and `data` in base 64, or no name for the bundled photograph.

        A file that is refused leaves the earlier photograph in place.
        """
        self.request, self.refusal = sent.get("request"), ""
        if "name" not in sent:
            self.keep(None)
            return
        name = f"“{str(sent['name'])[:_LONGEST_NAME]}”"
        try:
            check_size(int(sent["size"]), name)
            self.keep(worker.call(read_photo, base64.b64decode(sent["data"]), name))
        except ValueError as error:
            self.refusal = str(error)
        except (KeyError, TypeError, *worker.DEATH):
            self.refusal = f"{name} could not be read."


def current() -> OwnPhoto:
    return st.session_state.setdefault("photo", OwnPhoto())


def shown_in(view: View[Any, Any]) -> Photo | None:
    return current().photo if "photo" in view.defaults else None


def show_notice() -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown("This is your own photograph.", width="content")
        st.button("Use the bundled one", key="bundled_photo", on_click=current().keep, args=(None,))
