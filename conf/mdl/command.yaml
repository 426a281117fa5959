# Any program, on a family of instances with a file format: see docs/researchers/solvers.md.
_target_: harness.run.programs.solver.Command
command: ???  # like: prog {instance} {solution} {seconds} {seed}
