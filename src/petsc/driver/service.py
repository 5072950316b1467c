"""Answers the requests of ../rank/peers.ts until the child is done."""

from typing import List

import numpy as np
from petsc4py import PETSc

from child import Array, Child, Header
from exchange import all_reduce
from krylov import Iteration, Task, solver_overrides
from system import Batch, System


def solve(child: Child, request: Header, batches: List[Batch], unknowns: Array) -> None:
    def report(residual: float) -> None:
        child.send({"kind": "iteration"}, np.array([residual]))

    system = System(batches, unknowns, request["dofs"])
    iteration = Iteration(system, Task(**request["task"]), report)
    outcome = iteration.solve()
    values = system.exchange.read()
    system.destroy()
    header = {"kind": "solved", "outcome": outcome, "reason": iteration.reason}
    child.send(header, np.array(iteration.history), values)


def serve(child: Child) -> None:
    if PETSc.ScalarType is not np.float64:
        raise RuntimeError("it must be built for real numbers in double precision")
    world = PETSc.COMM_WORLD
    child.send({"part": {"index": world.rank, "count": world.size}, "solver": solver_overrides()})
    batches: List[Batch] = []
    while True:
        request, arrays = child.receive()
        if request["kind"] == "reduce":
            child.send({}, all_reduce(arrays[0], request["how"]))
        elif request["kind"] == "rows":
            batches.append(Batch(*arrays))
        elif request["kind"] == "solve":
            solve(child, request, batches, arrays[0])
        else:
            child.process.wait()
            return
