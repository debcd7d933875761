"""Leverage score sampling with accelerated coordinate descent: one module a view."""
