"""Streamlit controls and panels that several pages use."""
