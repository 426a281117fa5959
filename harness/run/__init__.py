"""One run, and the files that it leaves."""
