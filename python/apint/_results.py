"""A result file as objects with NumPy arrays."""

from __future__ import annotations

import functools
import json
import os
import pathlib
import uuid
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _core, _figures, _frames
from ._errors import InputError

if TYPE_CHECKING:
    import pandas
    import xarray
    from matplotlib.axes import Axes

T = TypeVar("T")


class Named(dict[str, T]):
    """A dict that tells which keys it has when asked for another."""

    def __missing__(self, key: object) -> T:
        raise KeyError(f"there is no {key!r}; expected one of {', '.join(self) or 'none'}")


class Fields(Named[NDArray[Any]]):
    """Also gives a complex field psi, which is stored as psi_re and psi_im."""

    def __missing__(self, key: object) -> NDArray[Any]:
        if f"{key}_re" in self and f"{key}_im" in self:
            return np.asarray(self[f"{key}_re"] + 1j * self[f"{key}_im"])
        return super().__missing__(key)


def _with_arrays(value: Any) -> Any:
    """Lists of numbers become arrays, with NaN for null."""
    if isinstance(value, dict):
        return Named({key: _with_arrays(entry) for key, entry in value.items()})
    if not isinstance(value, list):
        return value
    if value and isinstance(value[0], dict):
        return [_with_arrays(entry) for entry in value]
    return np.array(value, dtype=float)


class Run:
    """One run of a result. Each key that it has in the file is an attribute; `data` has them all.

    >>> run = result.runs["hmm"]
    >>> errors = run.history["error_vs_fine"]
    >>> bool(errors[-1] < errors[0]), run.timing["ranks"]
    (True, 1)
    """

    name: str
    status: str
    error: float | None
    """In time alone, against the reference. None without one, or if the run diverged."""
    iterations: int | None
    timing: dict[str, Any]
    warnings: list[str]

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data

    def __getattr__(self, key: str) -> Any:
        try:
            return vars(self)["data"][key]
        except KeyError:
            raise AttributeError(f"a run has no {key!r}") from None

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.data})

    @property
    def speedup(self) -> dict[str, float | None]:
        """Each kind of speedup, or None where it was not found. Quote "net", with `error`."""
        return Named(self.data.get("speedup") or {})

    @functools.cached_property
    def axes(self) -> dict[str, NDArray[np.float64]]:
        """The grid points, in the order of a field's indices: (y, x) in two dimensions."""
        recorded = (self.data.get("record") or {}).get("axes") or {}
        axes = {name: np.array(points, dtype=float) for name, points in recorded.items()} or {
            axis["name"]: axis["origin"] + axis["period"] * np.arange(axis["points"])
            / axis["points"] for axis in self.data.get("grid") or []}
        return Named(reversed(axes.items()))

    @functools.cached_property
    def final_state(self) -> dict[str, NDArray[Any]]:
        """Each field on the grid; in an ODE, one value. NaN if the run diverged."""
        return Fields({name: self._on_grid(np.array(values, dtype=float))
                       for name, values in (self.data.get("final_state") or {}).items()})

    @functools.cached_property
    def history(self) -> dict[str, NDArray[Any]]:
        """Errors and updates, with an entry for each iteration from 0. Empty in a serial run."""
        rows = self.data.get("history") or []
        return Named({key: np.array([np.nan if row[key] is None else row[key] for row in rows])
                      for key in (rows[0] if rows else ("iteration", "error_vs_fine",
                                                        "error_vs_reference", "update"))})

    @functools.cached_property
    def record(self) -> dict[str, Any]:
        """What the descriptor asked to record. A field's first index is that of "time"."""
        record: dict[str, Any] = _with_arrays(self.data.get("record") or {})
        if "fields" in record:
            record["fields"] = Fields({name: self._on_grid(values)
                                       for name, values in record["fields"].items()})
        return record

    def _on_grid(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        shape = tuple(map(len, self.axes.values()))
        if not shape:
            return values
        return values.reshape(values.shape[:-1] + shape if values.size else (0, *shape))

    def to_pandas(self) -> pandas.DataFrame:
        """The history, with a row for each iteration."""
        return _frames.history_frame(self)

    def to_xarray(self) -> xarray.Dataset:
        """The recorded fields, or else the final state, with diagnostics and the history."""
        return _frames.run_dataset(self)

    def plot(self, ax: Axes | None = None, field: str | None = None) -> Axes:
        """Draws a field at the end, or an ODE's record, or a diagnostic. Returns the axis.

        >>> result.runs["hmm"].plot(field="h").get_xlabel()
        'x'
        """
        return _figures.plot_field(self, ax, field)

    def __repr__(self) -> str:
        text = f"<apint.Run {self.name!r}: {self.status}"
        if self.error is not None:
            text += f", error {self.error:.3g}"
            if self.data.get("error_below_reference_accuracy"):
                text += " (below the reference's accuracy)"
            if (net := self.speedup.get("net")) is not None:
                text += f", net speedup {net:.3g} on {self.timing['ranks']} rank(s)"
        return text + ">"


class Result:
    """What `run` found. Printing it gives the summary of `apint run`.

    >>> result
    <apint.Result 'eps-1': ... runs (hmm, ...)>
    >>> result.to_pandas().loc["hmm", "status"]
    'ok'
    """

    def __init__(self, text: str) -> None:
        self.json = text
        """The text of the result file."""
        self.data: dict[str, Any] = json.loads(text)
        self.name: str = self.data["name"]
        self.descriptor: dict[str, Any] = self.data["descriptor"]
        self.provenance: dict[str, Any] = self.data["provenance"]
        self.references: list[dict[str, Any]] = self.data["references"]
        self.runs: dict[str, Run] = Named({run["name"]: Run(run) for run in self.data["runs"]})

    def save(self, folder: str | os.PathLike[str] = "apint-results") -> pathlib.Path:
        """Writes folder/<name>.json, and returns its path. Any number of ranks may call this."""
        if pathlib.Path(self.name).name != self.name:
            raise InputError(f"name: {self.name!r} cannot name a file")
        path = pathlib.Path(folder, f"{self.name}.json")
        if path.is_file() and b'"descriptor"' not in path.read_bytes():
            raise InputError(f"{path} is not a result, and would be lost; save elsewhere")
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            draft.write_bytes(self.json.encode())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        return path

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each run, and a column such as "speedup.net" for each single value."""
        return _frames.runs_frame(self)

    def to_xarray(self) -> xarray.Dataset:
        """The same values along "run", and the histories along "run" and "iteration"."""
        return _frames.result_dataset(self)

    def plot(self, ax: Axes | None = None, against: str | None = None) -> Axes:
        """Draws errors against "iteration" or wall "time", and returns the axis.

        By default that is the iteration, if there is a parareal run.

        >>> result.plot().get_yscale()
        'log'
        """
        return _figures.plot_errors(self, ax, against)

    def __str__(self) -> str:
        return _core.summary(self.json).strip()

    def __repr__(self) -> str:
        names = [*list(self.runs)[:3], *(["..."] if len(self.runs) > 3 else [])]
        return f"<apint.Result {self.name!r}: {len(self.runs)} runs ({', '.join(names)})>"

    def _repr_html_(self) -> str:
        return _figures.notebook_page(self)
