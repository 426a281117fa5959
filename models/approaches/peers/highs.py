"""Branch and cut by the HiGHS that SciPy ships.

`scipy.optimize.milp` takes no starting solution and reports nothing until it ends, so this uses
the binding beneath it. The separate `highspy` package can clash with OR-Tools' copy of HiGHS.
"""

import math
from typing import Any

import numpy as np
from scipy.optimize._highspy import _core as highs

from models.approaches.peers.job import Improvement, Report, SearchJob

_WORK = 10_000_000  # without a time limit: the nonzeros times the points at which it may stop
# An option that an older HiGHS does not know is ignored.
_FOR_WHOLE = {"mip_lp_solver": "ipm"}  # the simplex method stalls on a roster's first LP
_FOR_PARTS = {  # most are solved at the root, in less time than any of these steps would take
    "presolve": "off",
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}


def solve(job: SearchJob, report: Report) -> None:
    """Minimize the job's program, and report each better solution and bound."""
    program, matrix, solver = job.program, job.program.matrix, highs._Highs()
    options: dict[str, object] = {"output_flag": False, "mip_rel_gap": 0.0, "random_seed": job.seed}
    options |= _FOR_PARTS if job.is_part else _FOR_WHOLE
    if job.seconds is not None:
        options["time_limit"] = float(job.seconds)
    for name, value in options.items():
        solver.setOptionValue(name, value)
    rows, columns = matrix.shape
    solver.passModel(
        *(columns, rows, matrix.nnz),
        *(int(highs.MatrixFormat.kRowwise), int(highs.ObjSense.kMinimize), program.offset),
        *(program.costs, program.lower, program.upper, program.row_lower, program.row_upper),
        *(matrix.indptr, matrix.indices, matrix.data),
        np.full(columns, int(highs.HighsVarType.kInteger)),
    )
    if program.start is not None and not program.breaches(program.start):
        start = highs.HighsSolution()
        start.col_value = program.start.astype(float)
        solver.setSolution(start)

    kinds = highs.cb.HighsCallbackType
    bound, stops_left = (
        -math.inf,
        job.effort * _WORK // max(matrix.nnz, 1) if job.seconds is None else math.inf,
    )

    def on_event(kind: int, _message: str, state: Any, reply: Any, _data: object) -> None:
        nonlocal bound, stops_left
        if kind == int(kinds.kCallbackMipImprovingSolution):
            # SciPy 1.15 gives a pointer that cannot be read, so there only the last is reported.
            if not hasattr(state.mip_solution, "to_array"):
                report(Improvement(np.rint(state.mip_solution).astype(np.int64)))
            return
        if bound < state.mip_dual_bound < math.inf:
            bound = state.mip_dual_bound
            report(Improvement(bound=bound))
        stops_left -= 1
        reply.user_interrupt = stops_left < 0

    solver.setCallback(on_event, None)
    solver.startCallback(kinds.kCallbackMipImprovingSolution)
    solver.startCallback(kinds.kCallbackMipInterrupt)
    solver.run()

    status, solution = solver.getModelStatus(), solver.getSolution()
    if status == highs.HighsModelStatus.kInfeasible:
        report(Improvement(bound=math.inf))
    elif solution.value_valid:
        values = np.rint(solution.col_value).astype(np.int64)
        is_optimal = status == highs.HighsModelStatus.kOptimal
        report(Improvement(values, solver.getInfo().mip_dual_bound, is_optimal))
