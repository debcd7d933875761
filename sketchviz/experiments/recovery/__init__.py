"""Recovering x* from a random subspace, for smooth losses. One view a file."""
