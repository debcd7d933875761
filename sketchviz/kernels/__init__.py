"""Compiled loops. Import a kernel module where it is used: loading numba takes a while."""
