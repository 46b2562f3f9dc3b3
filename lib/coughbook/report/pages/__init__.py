"""The computed prose, tables and figures of one page of the book each."""
