"""Which ranks a call uses, and how an exception reaches all of them."""

from __future__ import annotations

import atexit
import contextlib
import pickle
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

from . import _core
from ._errors import Failure, InputError, wrong_type

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm


class _World:
    """All ranks answer a roll call before each call that uses them all, and once as they exit. So
    none waits in a call for a rank that has left."""

    def __init__(self) -> None:
        self._attends = False
        self._ends_mpi = False
        self._departure: str | None = None

    def attend(self, *, ends_mpi: bool = False) -> None:
        if not self._attends:
            atexit.register(self._leave)
        self._attends = True
        self._ends_mpi |= ends_mpi

    def call_roll(self, handle: int) -> None:
        self.attend()
        self._departure = self._departure or _core.first_offer(handle, None)
        if self._departure:
            raise Failure(f"{self._departure}, and every rank must make this call")

    def _leave(self) -> None:
        # After an uncaught exception the other ranks may be waiting for this one, and MPI_Finalize
        # would wait for them. Without it the launcher ends them.
        if hasattr(sys, "last_value"):
            return
        handle = _core.start_world()[0]
        # Under `python -m mpi4py` a failing exit aborts the job, which waiting here would prevent.
        if handle is not None and not self._departure and "mpi4py.run" not in sys.modules:
            _core.first_offer(handle, f"rank {_core.rank_in(handle)} has exited")
        if self._ends_mpi:
            _core.end_world()


_WORLD = _World()


def gather(comm: Intracomm | None) -> int | None:
    """The handle of the ranks for a call that they all make."""
    handle = _handle_of(comm)
    if comm is None and handle is not None:
        _WORLD.call_roll(handle)
    return handle


def _handle_of(comm: Intracomm | None) -> int | None:
    """The communicator as the library takes it. None stands for this process alone."""
    if comm is None:
        handle, has_started = _core.start_world()
        if has_started:
            _WORLD.attend(ends_mpi=True)
        return handle
    mpi = sys.modules.get("mpi4py.MPI")
    if mpi is not None and isinstance(comm, mpi.Comm) and comm == mpi.COMM_NULL:
        raise InputError("comm: expected a communicator, found COMM_NULL")
    if mpi is None or not isinstance(comm, mpi.Intracomm):
        raise wrong_type("comm", "an intracommunicator of mpi4py", comm)
    theirs, ours = (text.strip("\0").splitlines()[0]
                    for text in (mpi.Get_library_version(), _core.mpi_library()))
    if theirs != ours:
        raise InputError(f"comm: mpi4py was built with {theirs}, but apint with {ours}")
    if not mpi.Is_initialized() or mpi.Is_finalized():
        raise InputError("comm: MPI has not been started, or has ended")
    return int(comm.py2f())


def rank() -> int:
    """This process's rank among those that `run` and `parareal` use by default.

    A script without mpi4py needs it to print or plot only once.

    >>> apint.rank()
    0
    """
    handle = _handle_of(None)
    return 0 if handle is None else _core.rank_in(handle)


@contextlib.contextmanager
def together(handle: int | None) -> Iterator[None]:
    """If the block raises an exception on any rank, it does on all."""
    if handle is None:
        yield
        return
    try:
        yield
    except Failure:
        # The library raises this on every rank. It may be the echo of one rank's own exception.
        _raise_first(handle)
        raise
    except BaseException as error:
        _core.first_offer(handle, _packed(error, _core.rank_in(handle)))
        raise
    _raise_first(handle)


def _packed(error: BaseException, origin: int) -> str:
    try:
        content = pickle.dumps(error)
    except Exception:
        content = b""
    return pickle.dumps((f"rank {origin} raised {type(error).__name__}: {error}", content)).hex()


def _raise_first(handle: int) -> None:
    offer = _core.first_offer(handle, None)
    if offer is None:
        return
    description, content = pickle.loads(bytes.fromhex(offer))
    try:
        error = pickle.loads(content)
    except Exception:
        raise Failure(description) from None
    raise error from Failure(description)
