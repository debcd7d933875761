"""One folder a lesson, and in it one file a view: its settings, `run` and `draw`."""
