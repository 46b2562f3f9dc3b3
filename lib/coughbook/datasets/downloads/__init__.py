"""Downloading a corpus, and unpacking it."""
