"""The rank's Node process, and the messages of ../rank/channel.ts."""

import ctypes
import json
import os
import signal
import struct
import subprocess
import sys
from typing import Any, Dict, List, Sequence, Tuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Header = Dict[str, Any]

PR_SET_PDEATHSIG = 1


class ChildEnded(Exception):
    """The Node process closed its pipes before it was done."""


def die_with_parent() -> None:
    """A busy child would notice a closed pipe only at its next message."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, int(signal.SIGKILL))


class Child:
    def __init__(self, command: Sequence[str]) -> None:
        (its_input, output), (incoming, its_output) = os.pipe(), os.pipe()
        self.process = subprocess.Popen(
            [*command, str(its_input), str(its_output)],
            stdin=subprocess.DEVNULL,
            pass_fds=(its_input, its_output),
            preexec_fn=die_with_parent,
        )
        os.close(its_input)
        os.close(its_output)
        self.reader, self.writer = open(incoming, "rb"), open(output, "wb")

    def send(self, header: Header, *arrays: Array) -> None:
        shapes = [[array.dtype.name, array.size] for array in arrays]
        text = json.dumps([header, shapes]).encode()
        try:
            self.writer.write(struct.pack("=i", len(text)) + text)
            for array in arrays:
                self.writer.write(array.tobytes())
            self.writer.flush()
        except BrokenPipeError:
            raise ChildEnded from None

    def receive(self) -> Tuple[Header, List[Array]]:
        (length,) = self.read("int32", 1)
        header, shapes = json.loads(self.read("uint8", length).tobytes())
        return header, [self.read(dtype, size) for dtype, size in shapes]

    def read(self, dtype: str, size: int) -> Array:
        array = np.empty(size, dtype)
        if self.reader.readinto(array.data) < array.nbytes:
            raise ChildEnded
        return array

    def cause_of_end(self) -> str:
        status = self.process.wait()
        if status >= 0:
            return f"ended with status {status}"
        return f"was killed by {signal.Signals(-status).name}, perhaps for lack of memory"
