"""The loops that Numba compiles for the estimators of `coughbook.models`."""
