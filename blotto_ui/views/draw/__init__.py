"""The Draw page: a game being edited, and the controls that edit it."""
