"""Loading what Compare will need while the officer is still looking for their files."""

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from pages.shared.widgets import controls


def preload() -> None:
    """An unseen chart and table. The browser fetches each one's script on first use, as the server does its library."""
    st.html("<style>.st-key-preload { display: none; }</style>")
    with st.container(key="preload"):
        controls.chart(go.Figure(go.Bar(x=[0]), layout={"template": "none"}), "Nothing")
        st.dataframe(pd.DataFrame({"nothing": [""]}))
