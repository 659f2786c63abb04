"""From an officer's files to an `Instance`: bytes, then tables, then layouts, then lists."""
