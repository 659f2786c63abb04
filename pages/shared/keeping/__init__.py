"""Keeping a browser's work from one visit to the next. The rules are in `pacha/work/store.py`."""
