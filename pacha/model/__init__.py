"""The problem and its solutions, as immutable values."""
