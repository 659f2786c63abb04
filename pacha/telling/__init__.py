"""Telling everybody: letters, waiting lists and lists to print. Pacha sends nothing itself."""
