# MDL7's search, on cost curves averaged over the forecast's errors.
_target_: models.Hedged
restarts: 8
moves: 2000  # in each restart
exact_nodes: 0  # of branch and bound, to finish with
