"""MDL8: local search against a simulation."""
