"""Plotly figures and HTML. Nothing here calls Streamlit, so the report can use it too."""
