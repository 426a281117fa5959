"""What goes into a report, and the files that it is written to."""
