"""MDL7 and MDL9: the LP over whole cost curves, then annealing."""
