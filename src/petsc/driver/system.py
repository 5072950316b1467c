"""PETSc's matrix, as the sum of the ranks' shares."""

from typing import List, NamedTuple

import numpy as np
from petsc4py import PETSc

from child import Array
from exchange import Exchange, share_out


class Batch(NamedTuple):
    """Consecutive rows of a share, compressed; columns count the share's own rows."""

    starts: Array
    columns: Array
    values: Array


def joined(arrays: List[Array]) -> Array:
    return np.concatenate([np.empty(0, np.int32), *arrays])


def diagonal_block_lengths(batches: List[Batch], owners: Array) -> Array:
    """For each row, the entries whose column has the row's owner."""
    lengths, first = [], 0
    for starts, columns, _ in batches:
        count = starts.size - 1
        row_owners = np.repeat(owners[first : first + count], np.diff(starts))
        running = np.concatenate([[0], np.cumsum(owners[columns] == row_owners)])
        lengths.append(np.diff(running[starts]))
        first += count
    return joined(lengths)


class System:
    def __init__(self, batches: List[Batch], unknowns: Array, dofs: int) -> None:
        """Empties `batches`, so that the matrix is not held twice."""
        lengths = joined([np.diff(batch.starts) for batch in batches])
        owners, rows, self.x = share_out(unknowns, lengths > 0, dofs)
        self.exchange = Exchange(self.x, rows)
        self.is_own = owners == PETSc.COMM_WORLD.rank

        inside = diagonal_block_lengths(batches, owners)
        own, size = self.x.getSizes()
        room = (self.row_room(inside, own), self.row_room(lengths - inside, size - own))
        self.matrix = PETSc.Mat().createAIJ(((own, size), (own, size)), nnz=room)
        # PETSc sets this only on ranks that have rows, and its assembly hangs unless all agree.
        self.matrix.setOption(PETSc.Mat.Option.NEW_NONZERO_ALLOCATION_ERR, True)
        stop = rows.size
        while batches:
            starts, columns, values = batches.pop()
            first = stop - (starts.size - 1)
            self.matrix.setValuesIJV(
                starts.astype(PETSc.IntType),
                rows[columns],
                values,
                addv=PETSc.InsertMode.ADD_VALUES,
                rowmap=rows[first:stop],
            )
            stop = first
        self.matrix.assemble()

    def row_room(self, lengths: Array, most: int) -> Array:
        """Enough for each own row: an entry that several ranks share counts for each."""
        self.exchange.sum(lengths)
        return np.array(np.minimum(self.x.array_r, most), PETSc.IntType)

    def summed(self, shares: Array) -> PETSc.Vec:
        """A new vector, from each rank's share of each of its rows."""
        self.exchange.sum(shares)
        return self.x.copy()

    def indicator(self, chosen: Array) -> PETSc.Vec:
        """The unit vector that is constant on the chosen rows of the shares, and zero on the others."""
        vector = self.summed(np.where(chosen & self.is_own, 1.0, 0.0))
        vector.normalize()
        return vector

    def at_owners(self, shares: Array) -> Array:
        """The sums of those shares, on the rank that owns the row, and zero on the others."""
        self.exchange.sum(shares)
        return np.where(self.is_own, self.exchange.read(), 0.0)

    def destroy(self) -> None:
        for part in (self.exchange, self.matrix):
            part.destroy()
