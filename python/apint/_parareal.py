"""The driver, for solvers written in Python."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import InputError, WrongType, amount, whole_number, wrong_type
from ._progress import Listener, Progress
from ._ranks import gather, together

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

Solver = Callable[[NDArray[Any], int], ArrayLike]
Distance = Callable[[NDArray[Any], NDArray[Any]], float]
Observer = Callable[[int, int, NDArray[Any]], object]


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class PararealResult:
    """What `parareal` found, the same on every rank."""

    final_state: NDArray[Any]
    """Of the shape and type of `u0`. NaN if the run diverged."""
    updates: NDArray[np.float64]
    """For each iteration, its largest distance from the one before, over all slice ends."""
    status: str
    """ok, not_converged (the tolerance was not reached) or diverged."""
    iterations: int
    diverged_slice: int | None

    def __repr__(self) -> str:
        update = f", last update {self.updates[-1]:.2g}" if len(self.updates) else ""
        return f"<apint.PararealResult: {self.status} after {self.iterations} iterations{update}>"


@dataclasses.dataclass(frozen=True, eq=False)
class Request:
    """Checked arguments, as the C++ side reads them."""

    u0: NDArray[Any]
    coarse: Solver
    fine: Solver
    slices: int
    iterations: int
    tolerance: float | None
    is_bulk: bool
    distance: Distance | None
    observer: Observer | None

    def conform(self, value: object, solver: str, index: int) -> NDArray[Any]:
        """Converts what a solver returned, if that is not already an array like `u0`."""
        name = f"the {solver} solver's result for slice {index}"
        array = _numbers(name, value)
        if array.shape != self.u0.shape:
            raise InputError(f"{name}: expected the shape {self.u0.shape}, found {array.shape}")
        if array.dtype.kind == "c" and self.u0.dtype.kind != "c":
            raise WrongType(f"{name}: expected {self.u0.dtype}, found {array.dtype}; "
                            "for a complex solution, make u0 complex")
        return np.array(array, dtype=self.u0.dtype, order="C")


def _numbers(name: str, value: object) -> NDArray[Any]:
    if value is None:
        raise WrongType(f"{name}: expected an array, found None")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    if array.dtype.kind not in "iufc":
        raise WrongType(f"{name}: expected real or complex numbers, found the dtype {array.dtype}")
    return array


def _initial_state(u0: ArrayLike) -> NDArray[Any]:
    array = _numbers("u0", u0)
    dtype = np.dtype(float) if array.dtype.kind in "iu" else array.dtype.newbyteorder("=")
    if dtype.char not in "fdFD":
        raise WrongType(f"u0: expected single or double precision, found the dtype {dtype}")
    if array.size == 0:
        raise InputError(f"u0: expected at least one value, found the shape {array.shape}")
    if not np.isfinite(array).all():
        raise InputError("u0: expected finite values")
    return np.array(array, dtype=dtype, order="C")


def parareal(u0: ArrayLike, coarse: Solver, fine: Solver, slices: int, iterations: int, *,
             tolerance: float | None = None,
             schedule: Literal["pipelined", "bulk"] = "pipelined",
             distance: Distance | None = None, observer: Observer | None = None,
             comm: Intracomm | None = None, progress: Progress = True) -> PararealResult:
    """Solves by parareal, with your own solvers. All ranks call it with the same arguments.

    `coarse(u, n)` and `fine(u, n)` return the state at the end of slice n, counted from 0, given
    that at its start. They must not depend on earlier calls. Each gets an array of its own, of the
    shape and type of `u0`; whole numbers become float64.

    The run stops after `iterations`, or once an update is at most `tolerance`. Updates are measured
    by `distance(a, b)`, by default max|a - b| / max|b|. `observer(iteration, n, u)` sees each new
    value at a slice's end, on the rank that holds it.

    >>> out = apint.parareal(np.ones(2), lambda u, n: 0.9 * u, lambda u, n: np.exp(-0.1) * u,
    ...                      slices=10, iterations=5)
    >>> out.status, np.allclose(out.final_state, np.exp(-1))
    ('ok', True)
    """
    handle = gather(comm)
    with together(handle):
        optional: dict[str, Any] = {"distance": distance, "observer": observer}
        for name, function in {"coarse": coarse, "fine": fine, **optional}.items():
            if not callable(function) and not (function is None and name in optional):
                raise wrong_type(name, "a function", function)
        if schedule not in ("pipelined", "bulk"):
            raise InputError(f"schedule: expected 'pipelined' or 'bulk', found {schedule!r}")
        request = Request(
            _initial_state(u0), coarse, fine, whole_number("slices", slices, 1),
            whole_number("iterations", iterations, 0),
            None if tolerance is None else amount("tolerance", tolerance),
            schedule == "bulk", distance, observer)
        listener = Listener(progress)
    if handle is not None:
        _require_alike(handle, request)
    with together(handle), listener:
        state, updates, status, made, diverged_slice = _core.parareal(request, handle, listener)
    return PararealResult(state, np.array(updates, dtype=float), status, made, diverged_slice)


def _require_alike(handle: int, request: Request) -> None:
    """Ranks that disagree would wait for messages that never come."""
    own = (f"u0 of shape {request.u0.shape} and type {request.u0.dtype}, slices={request.slices}, "
           f"iterations={request.iterations}, tolerance={request.tolerance}, "
           f"schedule={'bulk' if request.is_bulk else 'pipelined'}")
    first = _core.first_offer(handle, own)
    with together(handle):
        if own != first:
            raise InputError(f"the ranks' arguments differ: {first} on rank 0, but {own} on rank "
                             f"{_core.rank_in(handle)}")
