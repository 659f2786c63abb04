import streamlit as st

from pages.shared.keeping.turn import turn
from pages.shared.session import begin

begin()
page = st.navigation(
    [
        st.Page("pages/start.py", title="Start", default=True),
        st.Page("pages/data.py", title="Data"),
        st.Page("pages/rules.py", title="Rules"),
        st.Page("pages/compare.py", title="Compare"),
        st.Page("pages/lottery.py", title="Lottery"),
        st.Page("pages/audit.py", title="Audit"),
        st.Page("pages/why.py", title="Why not me?"),
        st.Page("pages/capacity.py", title="Capacity"),
        st.Page("pages/publish.py", title="Publish"),
    ],
    position="top",
)
with turn():
    page.run()
