"""Results as files, and those files read back."""
