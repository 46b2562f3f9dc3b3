"""Views of the tidy scores table: choose rows, say what tells them apart, get a table or figure."""
