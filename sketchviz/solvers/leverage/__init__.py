"""Regression and ERM by leverage score sampling and accelerated coordinate descent.

After Agarwal, Kakade, Kidambi, Lee, Netrapalli and Sidford, "Leverage Score Sampling for Faster
Accelerated Regression and ERM". Nothing here factors a d×d matrix.
"""
