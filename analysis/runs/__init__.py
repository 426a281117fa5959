"""From all that a store holds to the runs that can be compared."""
