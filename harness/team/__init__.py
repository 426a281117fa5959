"""A named team: its file, the approach that rosters it, and the rules that a roster must keep."""
