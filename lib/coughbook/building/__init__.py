"""Executing notebooks, and making the book and its reference results from them."""
