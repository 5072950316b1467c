"""One MPI rank: runs nefem's stages in a Node child, and serves it with PETSc.

The only argument is the run's folder; see ../job.ts for what it holds.
"""

import json
import os
import signal
import sys
import threading
from pathlib import Path
from typing import NoReturn

import petsc4py

from child import Child, ChildEnded


def fail(folder: Path, rank: int, message: str, place: str = "") -> NoReturn:
    """Leaves the cause for nefem. Finalising MPI would wait for the other ranks."""
    draft = folder / f"draft-{rank}"
    draft.write_text(json.dumps({"message": message, "place": place}))
    draft.rename(folder / f"fault-{rank}")
    os._exit(1)


def end_with_nefem() -> None:
    """nefem writes a byte to the launcher's input, and holds it open while it lives."""
    if os.read(0, 1):
        os.read(0, 1)
        os._exit(1)


def main(folder: Path) -> None:
    try:
        launch = json.loads((folder / "launch.json").read_text(encoding="utf-8"))
    except OSError as error:
        sys.exit(
            f"nefem: a rank cannot read {folder} ({error.strerror}). "
            "Give --work-dir a folder that every machine sees."
        )
    # MPI does not allow a fork once it has started.
    child = Child(launch["command"])
    threading.Thread(target=end_with_nefem, daemon=True).start()
    petsc4py.init(["nefem", *launch["options"]])
    from petsc4py import PETSc

    from krylov import BadOptions
    from service import serve

    # PETSc takes a closed pipe for a crash of its own.
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    rank = PETSc.COMM_WORLD.rank
    try:
        serve(child)
    except ChildEnded:
        fail(folder, rank, f"the Node process of rank {rank} {child.cause_of_end()}")
    except BadOptions as error:
        fail(folder, rank, str(error), "--petsc-options")
    except MemoryError:
        fail(folder, rank, f"rank {rank} ran out of memory. Use more machines, or fewer divisions")
    except Exception as error:
        fail(folder, rank, f"PETSc failed on rank {rank}: {error}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
