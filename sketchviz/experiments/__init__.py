"""Frozen settings in, plain results out: one module a lesson."""
