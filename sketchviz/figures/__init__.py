"""Results in, charts out: one module a lesson, each with a table of `VIEWS`."""
