"""A user's own recordings: a manifest, or folders named after the labels."""
