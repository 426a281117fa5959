"""The prices on shifts and sequences that people would rather not work."""
