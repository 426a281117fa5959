"""MDL7: the LP over whole cost curves, then annealing."""
