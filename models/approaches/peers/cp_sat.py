"""The CP-SAT solver of OR-Tools."""

import math
from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from models.approaches.peers.job import Improvement, Report, SearchJob
from models.approaches.peers.program import IntegerProgram
from models.arrays import Ints
from models.cores import available_cores

_WORK = 8  # without a time limit, in CP-SAT's deterministic seconds
_LARGEST_COST, _LARGEST_SUM = 1e10, 2.0**52  # of whole costs: past these, doubles lose digits


def solve(job: SearchJob, report: Report) -> None:
    """Minimize the job's program, and report each better solution and bound."""
    program, solver = job.program, cp_model.CpSolver()
    costs, scale = _whole_costs(program)
    _configure(solver, job)

    def unscaled(bound: float) -> float:
        return bound / scale + program.offset

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            report(Improvement(np.array(self.response_proto.solution, dtype=np.int64)))

    solver.best_bound_callback = lambda bound: report(Improvement(bound=unscaled(bound)))
    model = _model(program, costs)
    status = solver.solve(model, Listener())
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {solver.solution_info()}")
    if status == cp_model.INFEASIBLE:
        report(Improvement(bound=math.inf))
    elif status != cp_model.UNKNOWN:
        values = np.array(solver.response_proto.solution, dtype=np.int64)
        report(
            Improvement(values, unscaled(solver.best_objective_bound), status == cp_model.OPTIMAL)
        )


def _configure(solver: cp_model.CpSolver, job: SearchJob) -> None:
    settings = solver.parameters
    settings.random_seed, settings.catch_sigint_signal = job.seed, False
    if job.seconds is None:
        settings.num_workers, settings.interleave_search = 1, True
        settings.max_deterministic_time = job.effort * _WORK
    else:
        settings.num_workers = max(available_cores(), 2)  # one would run no neighborhood search
        settings.max_time_in_seconds = job.seconds
    # Most rows are implications, which CP-SAT would leave out of its LP or add one by one.
    settings.linearization_level, settings.add_lp_constraints_lazily = 2, False
    settings.root_lp_iterations = 100_000
    # With few workers, the only full search would be `default_lp`, which sets its own level.
    settings.extra_subsolvers.append("max_lp")
    if job.is_part:
        settings.cut_level = 0
        settings.num_workers, settings.interleave_search = 1, False
        settings.max_presolve_iterations, settings.cp_model_probing_level = 1, 0
        settings.symmetry_level, settings.find_big_linear_overlap = 0, False


def _whole_costs(program: IntegerProgram) -> tuple[Ints, float]:
    """The costs times a power of ten, rounded down so that a bound stays true, and that power."""
    sizes = np.abs(program.costs)
    if not sizes.any():
        return sizes.astype(np.int64), 1
    room = min(_LARGEST_COST / sizes.max(), _LARGEST_SUM / (sizes @ program.upper.clip(1)))
    finest = math.floor(math.log10(room))
    for power in range(min(finest, 0), finest + 1):
        scaled = program.costs * 10.0**power
        if np.allclose(scaled, scaled.round(), rtol=1e-13, atol=1e-11):
            return scaled.round().astype(np.int64), 10.0**power
    return np.floor(scaled).astype(np.int64), 10.0**finest


def _model(program: IntegerProgram, costs: Ints) -> cp_model.CpModel:
    model, matrix = cp_model.CpModel(), program.matrix
    proto = model.proto
    for domain in np.column_stack([program.lower, program.upper]).tolist():
        proto.variables.add().domain.extend(domain)
    limits = np.column_stack([program.row_lower, program.row_upper]).clip(-(2.0**60), 2.0**60)
    columns, weights = matrix.indices.tolist(), matrix.data.tolist()
    rows = zip(pairwise(matrix.indptr.tolist()), limits.astype(np.int64).tolist(), strict=True)
    for (first, end), domain in rows:
        row = proto.constraints.add().linear
        row.vars.extend(columns[first:end])
        row.coeffs.extend(weights[first:end])
        row.domain.extend(domain)
    charged = np.flatnonzero(costs)
    proto.objective.vars.extend(charged.tolist())
    proto.objective.coeffs.extend(costs[charged].tolist())
    if program.start is not None:
        proto.solution_hint.vars.extend(range(len(costs)))
        proto.solution_hint.values.extend(program.start.tolist())
    return model
