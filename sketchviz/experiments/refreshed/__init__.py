"""A new sketch at every step, against one sketch throughout."""
