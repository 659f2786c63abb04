"""A tab's turn with the work: what surrounds every page."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from pacha.errors import InputError
from pacha.work.store import Store, has_data
from pages.shared.keeping import cookie, server, tabs
from pages.shared.words import headline, note, say

_LAPSES = {
    "time": "Your earlier work has lapsed, because it was not used for {period}.",
    "memory": "Your earlier work has lapsed, because it was idle and Pacha needed the memory.",
    "restart": "Your earlier work has lapsed, because Pacha was restarted.",
}
_WAY_BACK = "Upload your sheets again, or a workbook that you published."
_CONTINUE_ON_FOCUS = """
    addEventListener("focus", () => document.querySelector(".st-key-continue-here button")?.click(), { once: true })
"""


@contextmanager
def turn() -> Iterator[None]:
    """Put this browser's work in `st.session_state.workspace`, for the page that runs inside."""
    st.html(Path(__file__).parent / "corner.css")
    store = _store()
    key = st.session_state.get(tabs.KEY) or store.admit(*cookie.read())
    st.session_state[tabs.KEY] = key
    if st.session_state.pop(tabs.RELEASED, False):
        _stand_by(store, key)
        st.stop()
    with store.using(key, tabs.current()) as work:
        st.session_state.workspace = work
        with st.container(key="corner"):
            cookie.write(key, has_data(work), store.retention)
            _offer_to_forget(store, key)
        # One container whatever it holds, so that the page below it is not rebuilt when a message comes or goes.
        with st.container():
            _wait_for_other_tabs(store, key)
            if not has_data(work) and _tell_of_lapse(store, key):
                st.button("Understood", key="lapse-understood", on_click=store.dismiss_lapse, args=(key,))
        yield


def _store() -> Store:
    try:
        return server.store()
    except InputError as error:
        note("bad", f"{error} Whoever runs Pacha must correct that and start it again.")
        st.stop()


def _offer_to_forget(store: Store, key: str) -> None:
    with st.popover("Start afresh", type="tertiary", icon=":material/restart_alt:"):
        st.markdown("**Forget your files, changes and results, in every tab?** This cannot be undone.", width=320)
        st.caption(
            f"Otherwise they are kept for this browser, for up to {store.retention.period} after your last click. "
            "To keep them for good, download the workbook on the Publish page.",
            width=320,
        )
        if st.button("Forget everything", type="primary"):
            st.session_state.forgetting = True
            st.switch_page("pages/start.py")
    if st.session_state.pop("forgetting", False):
        store.forget(key)
        st.stop()


def _stand_by(store: Store, key: str) -> None:
    """All that a released tab shows. The next click in it takes a turn again."""
    if store.is_held_elsewhere(key, tabs.current()):
        headline("Pacha is open in another tab.")
        say("It works in one tab at a time, so that neither can undo the other's changes.")
        _run_in_browser(_CONTINUE_ON_FOCUS)
    elif store.lapse(key):
        headline("Your work is no longer here.")
        _tell_of_lapse(store, key)
    else:
        # It was forgotten. A reload also empties the browser's own copy of the tables and the upload boxes.
        _run_in_browser("location.reload()")
        return
    st.button("Continue here", key="continue-here", type="primary")


def _tell_of_lapse(store: Store, key: str) -> bool:
    """Returns whether there was one."""
    if lapse := store.lapse(key):
        note("warn", f"{_LAPSES[lapse].format(period=store.retention.period)} {_WAY_BACK}")
    return bool(lapse)


def _wait_for_other_tabs(store: Store, key: str) -> None:
    if not store.is_busy_elsewhere(key, tabs.current()):
        return
    with st.spinner("Finishing your last step…", show_time=True):
        # Reading the session state lets Streamlit interrupt the wait.
        while store.is_busy_elsewhere(st.session_state[tabs.KEY], tabs.current()):
            time.sleep(0.1)


def _run_in_browser(script: str) -> None:
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
