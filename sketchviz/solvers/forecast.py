"""Predict from an iteration's own rate whether it will finish in time."""

import math

_GRACE = 0.01  # of the budget: early progress is erratic


class Forecast:
    def __init__(self, budget: float) -> None:
        """`budget` is what the alternative would cost, in steps."""
        self._budget = budget
        self._sizes: list[float] = []

    def on_track(self, size: float, goal: float) -> bool:
        """Call once a step: would `size`, falling as it has of late, reach `goal` in the budget?"""
        sizes, budget = self._sizes, self._budget
        sizes.append(size)
        if len(sizes) <= 2 + _GRACE * budget or budget == math.inf or size <= goal:
            return True
        span = len(sizes) // 2
        rate = (size / max(sizes[-1 - span], 1e-300)) ** (1 / span)
        return rate < 1 and size * rate**budget <= goal and len(sizes) <= 2 * budget
