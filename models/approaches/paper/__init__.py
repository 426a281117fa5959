"""The paper's MDL1 to MDL6: prices on shortage and surplus, model M2, then a heuristic."""
