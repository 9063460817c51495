"""One reader for each document format. All of them yield the neutral table of `table.py`."""
