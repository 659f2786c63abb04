"""What the pages share: the session, widgets and figures."""
