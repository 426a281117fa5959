"""`mdl=command`: running any program on an instance's file, and reading what it writes."""
