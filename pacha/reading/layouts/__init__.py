"""Where things are in a table: its header, its ids, its choices and its seats."""
