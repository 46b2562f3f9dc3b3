"""Recordings, drawn: a sound stage by stage, the features of many, and whole datasets."""
