"""The solve: PETSc's Krylov methods, restarted until the true residual is small."""

import math
from contextlib import contextmanager
from typing import Callable, Dict, Iterator, List, NamedTuple, Tuple

from petsc4py import PETSc

from system import System

Options = Dict[str, str]

# After the BoomerAMG chapter of hypre's manual. The l1 smoother converges however rows are shared out.
BOOMERAMG = {
    "pc_type": "hypre",
    "pc_hypre_boomeramg_strong_threshold": "0.5",
    "pc_hypre_boomeramg_coarsen_type": "HMIS",
    "pc_hypre_boomeramg_interp_type": "ext+i",
    "pc_hypre_boomeramg_P_max": "4",
    "pc_hypre_boomeramg_relax_type_all": "l1scaled-SOR/Jacobi",
    "pc_hypre_boomeramg_no_CF": "true",
}
# This halves the hierarchy's size, but doubles the iterations under convection.
AGGRESSIVE = {"pc_hypre_boomeramg_agg_nl": "1"}
GAMG = {"pc_type": "gamg", "mg_levels_pc_type": "sor", "mg_coarse_sub_pc_factor_shift_type": "nonzero"}
CG = {"ksp_type": "cg", "ksp_norm_type": "unpreconditioned"}
GMRES = {"ksp_type": "gmres", "ksp_norm_type": "unpreconditioned", "ksp_gmres_restart": "60"}
# ICNTL(24) lets MUMPS factorise the singular matrix of a pure Neumann problem.
MUMPS = {"pc_type": "lu", "pc_factor_mat_solver_type": "mumps", "mat_mumps_icntl_24": "1"}
SCHWARZ_ILU = {"pc_type": "asm", "sub_pc_type": "ilu", "sub_pc_factor_shift_type": "nonzero"}

REASONS = {code: name for name, code in vars(PETSc.KSP.ConvergedReason).items() if name.isupper()}


class BadOptions(Exception):
    """PETSc refused the user's options."""


class Task(NamedTuple):
    definite: bool
    floating: bool
    tolerance: float
    most_iterations: int
    small: bool
    convective: bool
    patience: int
    """Iterations after which multigrid gives way, on a small or a convective system."""


def attempts(task: Task) -> List[Tuple[Options, int]]:
    """The solvers to try until one does not stall, each with the iteration at which it must stop."""
    given, has = PETSc.Options().hasName, PETSc.Sys.hasExternalPackage
    methods = [{}] if given("ksp_type") else [CG, GMRES] if task.definite else [GMRES]
    multigrid = {**GAMG, **(BOOMERAMG if has("hypre") else {}), **(AGGRESSIVE if task.definite else {})}
    last_resort = MUMPS if task.small and has("mumps") else SCHWARZ_ILU if task.convective else None
    if last_resort is None or given("ksp_type") or given("pc_type"):
        return [({**multigrid, **method}, task.most_iterations) for method in methods]
    first = [({**multigrid, **method}, min(task.patience, task.most_iterations)) for method in methods]
    return [*first, ({**last_resort, **GMRES}, task.most_iterations)]


def solver_overrides() -> Dict[str, float]:
    """The user's options that replace the problem's own `solver` settings."""
    database = PETSc.Options()
    keys = {"ksp_rtol": "tolerance", "ksp_max_it": "maxIterations"}
    try:
        return {key: database.getReal(name) for name, key in keys.items() if database.hasName(name)}
    except (PETSc.Error, KeyError):
        raise BadOptions("-ksp_rtol and -ksp_max_it each take a number") from None


@contextmanager
def defaults(options: Options) -> Iterator[None]:
    """Sets those of the options that the user has not."""
    database = PETSc.Options()
    added = [name for name in options if not database.hasName(name)]
    for name in added:
        database.setValue(name, options[name])
    yield
    for name in added:
        database.delValue(name)


class Iteration:
    """A solve in progress. Its outcomes are those of stages/solve/iterate.ts."""

    def __init__(self, system: System, task: Task, on_residual: Callable[[float], None]) -> None:
        self.system, self.task, self.on_residual = system, task, on_residual
        if task.floating:
            constants = PETSc.NullSpace().create(constant=True)
            system.matrix.setNullSpace(constants)
            constants.remove(system.b)
        self.initial: float = system.b.norm()
        self.history: List[float] = [1.0 if self.initial else 0.0]
        self.reason = ""
        self.recorded = 0

    def solve(self) -> str:
        if not math.isfinite(self.initial):
            return "overflow"
        if self.initial == 0:
            return "converged"
        outcome = "stalled"
        for options, most_iterations in attempts(self.task):
            if outcome == "stalled" and len(self.history) <= most_iterations:
                outcome = self.run(options, most_iterations)
        return outcome

    def run(self, options: Options, most_iterations: int) -> str:
        if not self.history[-1] < 1:
            self.system.x.set(0)
        ksp = PETSc.KSP().create()
        ksp.setOperators(self.system.matrix)
        with defaults(options):
            try:
                ksp.setFromOptions()
            except PETSc.Error as error:
                raise BadOptions(f"PETSc refused its options: {error}") from None
            ksp.setMonitor(self.record)
            outcome = self.restart(ksp, most_iterations)
        ksp.destroy()
        return outcome

    def record(self, ksp: PETSc.KSP, iteration: int, norm: float) -> None:
        if iteration > self.recorded:
            self.recorded = iteration
            self.history.append(norm / self.initial)
            self.on_residual(self.history[-1])

    def true_residual(self, residual: PETSc.Vec) -> float:
        """Leaves b - Ax in `residual`, and gives its relative norm."""
        self.system.matrix.mult(self.system.x, residual)
        residual.aypx(-1, self.system.b)
        return float(residual.norm() / self.initial)

    def restart(self, ksp: PETSc.KSP, most_iterations: int) -> str:
        x, history, tolerance = self.system.x, self.history, self.task.tolerance
        residual, correction = x.duplicate(), x.duplicate()
        history[-1] = self.true_residual(residual)
        while True:
            before, self.recorded = history[-1], 0
            # The margin spares a restart where the method's own residual is a little off.
            ksp.setTolerances(rtol=0.9 * tolerance / before, max_it=most_iterations + 1 - len(history))
            ksp.solve(residual, correction)
            if self.recorded == 0:
                history.append(before)
            x.axpy(1, correction)
            after = history[-1] = self.true_residual(residual)
            reason = ksp.getConvergedReason()
            self.reason = REASONS.get(reason, str(reason)) if reason < 0 else ""
            if after <= tolerance:
                return "converged"
            if reason == PETSc.KSP.ConvergedReason.CONVERGED_RTOL and after > before / 2:
                return "round-off"
            if not after < 0.9 * before or len(history) > most_iterations:
                return "stalled"
