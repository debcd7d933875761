"""Least-squares problems whose SVD is known, so that true errors can be measured."""
