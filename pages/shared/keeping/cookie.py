"""The browser's key, in a cookie. Streamlit reads cookies as a tab connects, but only a script can write one."""

import json
import re
from pathlib import Path

import streamlit as st

from pacha.work.retention import Retention

_SCRIPT = (Path(__file__).parent / "cookie.js").read_text("utf-8")
_HAS_DATA = ".data"
"""Follows the key while there is data, so that a restarted server can say that it is gone."""
_SPARE_SECONDS = 30 * 24 * 3600
"""The cookie outlives the work, so that a late visitor can be told of the lapse."""


def _name() -> str:
    """Browsers share cookies between ports, and two servers must not overwrite each other's."""
    return f"pacha-{st.get_option('server.port')}"


def read() -> tuple[str, bool]:
    """The key that the tab connected with, if any, and whether it had data."""
    value = st.context.cookies.get(_name(), "")
    key = value.removesuffix(_HAS_DATA)
    if not re.fullmatch("[0-9a-f-]{1,200}", key):
        return "", False
    return key, value != key


def write(key: str, has_data: bool, retention: Retention) -> None:
    cookie = {
        "name": _name(),
        "key": key,
        "mark": _HAS_DATA if has_data else "",
        "offered": read()[0],
        "seconds": int(retention.seconds) + _SPARE_SECONDS,
    }
    st.html(f"<script>({_SCRIPT})({json.dumps(cookie)})</script>", unsafe_allow_javascript=True)
