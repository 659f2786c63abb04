"""Judging an allocation. Nothing here imports from `mechanisms`, so a solver's fault cannot hide itself."""
