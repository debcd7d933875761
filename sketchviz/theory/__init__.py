"""Closed forms: laws, rates, bounds and sketch sizes."""
