"""The link at the foot of a page, to the next step of the main road."""

import streamlit as st

_TO_COMPARE = ("pages/compare.py", "Next: compare allocations")
_NEXT = {
    "data": _TO_COMPARE,
    "rules": _TO_COMPARE,
    "compare": ("pages/publish.py", "Next: publish the one that you chose"),
    "publish": ("pages/why.py", "Afterwards: answer “Why not me?”"),
}


def next_step(url_path: str) -> None:
    if url_path in _NEXT and st.session_state.workspace.study:
        page, label = _NEXT[url_path]
        with st.container(key="next-step"):
            st.page_link(page, label=label, icon=":material/arrow_forward:", icon_position="right")
