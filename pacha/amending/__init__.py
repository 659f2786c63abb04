"""Late changes: a new input, and an allocation for it that starts from the published one."""
